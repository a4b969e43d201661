"""micropython -m rigs.on_micropython MODULE [portable]: prints each test that passes."""

import sys

name, portable = sys.argv[1], len(sys.argv) > 2
if portable:
    import mbi_drivers

    mbi_drivers._load_viper = lambda name: None  # as on a build with no native emitter

module = __import__(name, None, None, ("__name__",))
for test in sorted(dir(module)):
    if test.startswith("test_") and not (portable and "viper" in test):
        getattr(module, test)()
        print(test)
