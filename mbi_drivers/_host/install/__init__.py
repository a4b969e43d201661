"""`mbi-drivers install`: put the package on an attached board."""
