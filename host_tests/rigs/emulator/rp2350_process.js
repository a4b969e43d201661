// A program: `node rp2350_process.js PACKAGE UF2` runs an RP2350 on the rp2350js in that folder.
//
// The chip runs only while the owner waits for it. Each message is a line of JSON:
//
//   from the owner, on stdin   [the name of one of `commands`, its arguments...]
//   to the owner, on stdout    {ns, printed, changes}, with the command's `result`; or with
//                              `wantsInputs`, which the owner answers with [[GPIO, level], ...]
//
// `changes` has three numbers for each change of a pin: its GPIO, its level and the time in ns.
// A level of 2 means that the chip does not drive the pin.
"use strict";

const fs = require("fs");
const path = require("path");
const { mend, SYSTEM_HZ } = require("./rp2350_mends.js");

const [folder, uf2] = process.argv.slice(2);
const load = (name) => require(path.resolve(folder, "dist/cjs", `${name}.js`));

const CYCLE_NS = 1e9 / SYSTEM_HZ;
const [FLASH, RAM] = [0x10000000, 0x20000000];
const GPIOS = 30;
const UNDRIVEN = 2;
const MOST_CHANGES = 30000; // in one message

const { RP2350, USBCDC, ConsoleLogger } = load("index");
const mcu = new RP2350({ coreArch: "arm", loadFirmware: uf2 });
mcu.logger = new ConsoleLogger(load("utils/logging").LogLevel.Error);
const execute = mend(mcu, load);

let printed = [];
let changes = [];
let toSend = [];
let hasInputs = false;
let connected = false;
let stopped = false;

const usb = new USBCDC(mcu.usbCtrl);
usb.onDeviceConnected = () => (connected = stopped = true);
usb.onSerialData = (data) => {
  printed.push(...data);
  stopped = true;
};
mcu.usbCtrl.onEndpointRead = (endpoint, size) => {
  if (endpoint === usb.outEndpoint) {
    usb.pendingOutReadSize = size;
    serveRead();
  }
};

function serveRead() {
  if (usb.pendingOutReadSize && toSend.length) {
    const packet = Uint8Array.from(toSend.splice(0, usb.pendingOutReadSize));
    usb.pendingOutReadSize = 0;
    mcu.usbCtrl.endpointReadDone(usb.outEndpoint, packet);
  }
}

const pins = mcu.gpio.slice(0, GPIOS);
for (const pin of pins) {
  pin.addListener((state) => {
    changes.push(pin.index, Math.min(state, UNDRIVEN), Math.round(mcu.clock.nanos));
    stopped ||= changes.length > MOST_CHANGES;
  });
}

// The CPU and PIO both read the pins through this.
const readPins = mcu.gpioValues.bind(mcu);
mcu.gpioValues = (first) => {
  const inputs = new Map(hasInputs && first === 0 ? ask({ wantsInputs: true }) : []);
  for (const pin of pins) {
    const outside = inputs.get(pin.index) ?? pin.pullupEnabled;
    pin.rawInputValue = Boolean(pin.outputEnable ? pin.outputValue : outside);
  }
  return readPins(first);
};

const [pio0, pio1, pio2] = mcu.pio;
const pioIsBusy = () =>
  (pio0.machinesRunning | pio1.machinesRunning | pio2.machinesRunning) !== 0 &&
  (pio0.isBusy() || pio1.isBusy() || pio2.isBusy());

// rp2350js runs all of an instruction's PIO cycles at one instant. Here each has its own time.
function pass(cycles) {
  for (; cycles && pioIsBusy(); cycles--) {
    if (pio0.machinesRunning) pio0.step();
    if (pio1.machinesRunning) pio1.step();
    if (pio2.machinesRunning) pio2.step();
    mcu.clock.tick(CYCLE_NS);
  }
  if (cycles) mcu.clock.tick(cycles * CYCLE_NS);
}

function cyclesOfSleep(endNs) {
  if (pioIsBusy()) return 1;
  const wakeNs = Math.min(endNs, mcu.clock.nextAlarm?.nanos ?? endNs);
  return Math.max(1, Math.floor((wakeNs - mcu.clock.nanos) / CYCLE_NS));
}

let secondCoreLag = 0;

const commands = {
  /** Runs until then, or until there is something to report. Returns whether the CPU sleeps. */
  runUntil(endNs) {
    const [first, second] = mcu.core;
    stopped = false;
    while (!stopped && mcu.clock.nanos < endNs) {
      const cycles = !first.waiting ? execute(first) : second.waiting ? cyclesOfSleep(endNs) : 1;
      if (!second.waiting) {
        mcu.currentCore = 1;
        secondCoreLag += cycles;
        while (secondCoreLag > 0) secondCoreLag -= second.waiting ? secondCoreLag : execute(second);
        mcu.currentCore = 0;
      }
      pass(cycles);
    }
    return first.waiting;
  },
  isConnected: () => connected,
  setHasInputs: (value) => (hasInputs = value),
  runningMachines: () => mcu.pio.flatMap((pio) => pio.machines.filter((sm) => sm.enabled)).length,
  send(hex) {
    toSend = toSend.concat([...Buffer.from(hex, "hex")]);
    serveRead();
  },
  read: (address, count) => memoryAt(address).subarray(0, count).toString("hex"),
  write: (address, hex) => memoryAt(address).write(hex, "hex"),
};

function memoryAt(address) {
  const [memory, start] = address < RAM ? [mcu.flash, FLASH] : [mcu.sram, RAM];
  return Buffer.from(memory.buffer, address - start);
}

function report(details) {
  const ns = Math.round(mcu.clock.nanos);
  fs.writeFileSync(1, `${JSON.stringify({ ns, printed, changes, ...details })}\n`);
  [printed, changes] = [[], []];
}

// The owner sends one line and then waits, so a line ends where a read ends.
const inbox = Buffer.alloc(1 << 16);
function listen() {
  let line = "";
  while (!line.endsWith("\n")) {
    const count = fs.readSync(0, inbox);
    if (!count) process.exit(0);
    line += inbox.toString("latin1", 0, count);
  }
  return JSON.parse(line);
}

function ask(question) {
  report(question);
  return listen();
}

for (;;) {
  const [name, ...values] = listen();
  report({ result: commands[name](...values) });
}
