// Mends rp2350js 2.0.1, from outside, where it differs from the RP2350 in a way that the drivers
// would feel. Each function's comment names the fault.
"use strict";

const SYSTEM_HZ = 150e6;
const PC = 15;
const [PULL_IF_EMPTY, NOP] = [0x80c0, 0xa042]; // PIO's opcodes
const SIO = 0xd0000000;

/** Mends the chip. Returns execute(core), which runs one instruction and returns its cycles. */
function mend(mcu, load) {
  setSystemClock(mcu);
  resetSecondCoreOnRequest(mcu);
  mcu.dma.channels.forEach(keepByteSwap);
  mcu.pio.forEach((pio) => mendPio(pio, load("peripherals/pio").WaitType));
  return instructionRunner(mcu, trapFlashWrites(mcu), load);
}

// The system clock is 125 MHz, whatever the firmware asks for.
function setSystemClock(mcu) {
  mcu.clkSys = SYSTEM_HZ;
  for (const channel of mcu.pwm.channels) channel.timer.frequency = SYSTEM_HZ;
}

// The power state machine cannot reset the second core, so a soft reset waits for that for ever.
function resetSecondCoreOnRequest(mcu) {
  const [FORCE_OFF, SECOND_CORE] = [0x04, 1 << 24];
  const psm = mcu.findPeripheral(0x40018000);
  const write = psm.writeUint32.bind(psm);
  psm.writeUint32 = (offset, value) => {
    if (offset !== FORCE_OFF) return write(offset, value);
    if (psm.frceOff & ~value & SECOND_CORE) {
      mcu.core[1].ppb().vtor = 0;
      mcu.core[1].ppb().nvicEnabled.fill(0);
      mcu.core[1].reset();
    }
    psm.frceOff = value;
  };
}

// CTRL has the RP2040's write mask, which drops bits 24 and 25: the byte swap and the sniffer.
function keepByteSwap(channel) {
  const write = channel.writeUint32.bind(channel);
  const bits = 3 << 24;
  channel.writeUint32 = (offset, value) => {
    if ([0x0c, 0x10, 0x20, 0x30].includes(offset)) {
      channel.ctrl = (channel.ctrl & ~bits) | (value & bits);
    }
    write(offset, value);
  };
}

// There is no flash chip to take a write. So the boot ROM's erase and program calls each become a
// breakpoint and a return. Returns {the breakpoint's opcode: what to do in its place}.
function trapFlashWrites(mcu) {
  const calls = {
    RE: ([offset, count]) => mcu.flash.fill(0xff, offset, offset + count),
    RP: ([offset, source, count]) => {
      for (let at = 0; at < count; at++) mcu.flash[offset + at] &= mcu.readUint8(source + at);
    },
  };
  const rom = new Uint16Array(mcu.bootrom.buffer);
  const traps = {};
  const countBits = (flags) => flags.toString(2).replaceAll("0", "").length;
  // An entry of the ROM's table is two letters, flags, and an address for each flag that is set.
  for (let at = rom[0x14 / 2] / 2; rom[at]; at += 2 + countBits(rom[at + 1])) {
    const call = calls[String.fromCharCode(rom[at] & 0xff, rom[at] >> 8)];
    if (call) {
      const armAddress = rom[at + 2 + countBits(rom[at + 1] & 3)];
      const breakpoint = 0xbe01 + Object.keys(traps).length;
      rom.set([breakpoint, 0x4770], armAddress >> 1);
      traps[breakpoint] = call;
    }
  }
  return traps;
}

// MCRR to the GPIO coprocessor does nothing. It carries every Pin call of the firmware.
function writeGpio(mcu, first, second, registers) {
  const operation = (second >> 4) & 15;
  const bank = SIO + (second & 4 ? 0x30 : 0x10); // GPIO_OE or GPIO_OUT
  const [low, high] = [registers[second >> 12], registers[first & 15]];
  const [PUT, SET, CLEAR, XOR] = [0, 0x08, 0x10, 0x18];
  if (operation < 4) {
    const address = bank + [PUT, XOR, SET, CLEAR][operation];
    mcu.writeUint32(address, low);
    mcu.writeUint32(address + 4, high);
  } else if (operation === 4) {
    mcu.writeUint32(bank + (high & 1 ? SET : CLEAR) + 4 * (low >> 5), 1 << (low & 31));
  } else {
    throw new Error(`the GPIO coprocessor's operation ${operation} is not emulated`);
  }
}

// VRINT is missing. These round a float to a whole number, as its suffix says.
const toEven = (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
const awayFromZero = (x) => Math.sign(x) * Math.round(Math.abs(x));

function roundingOf(first, second) {
  if ((second & 0x0f50) !== 0x0a40) return undefined;
  if ((first & 0xffbc) === 0xfeb8) return [awayFromZero, toEven, Math.ceil, Math.floor][first & 3];
  if ((first & 0xffbe) !== 0xeeb6) return undefined;
  return second & 0x80 ? Math.trunc : toEven; // The firmware never changes the rounding mode.
}

// VLDR and VSTR move only half of a double register. That makes a cancelled alarm stop every Timer.
function moveDouble(mcu, first, second, regs) {
  const words = new Uint32Array(regs.s.buffer, 8 * (second >> 12), 2);
  const base = (first & 15) === PC ? regs.r[PC] & ~3 : regs.r[first & 15];
  const address = base + (first & 0x80 ? 4 : -4) * (second & 0xff);
  for (const half of [0, 1]) {
    if (first & 0x10) words[half] = mcu.readUint32(address + 4 * half);
    else mcu.writeUint32(address + 4 * half, words[half]);
  }
}

function instructionRunner(mcu, traps, load) {
  const { conditionPassed } = load("cortex-m33/conditions");
  const { advanceItState } = load("cortex-m33/execute-thumb16");

  // What to do in place of the instruction at `pc`, if rp2350js has that one wrong.
  function replacement(first, pc) {
    if ((first & 0xff78) === 0x4478) {
      // ADD Rd, PC takes a wrong value for the PC.
      const target = ((first >> 4) & 8) | (first & 7);
      return (regs) => (regs.r[target] += pc + 4);
    }
    if (first >> 8 === 0xbe && traps[first]) return (regs) => traps[first](regs.r);
    if (first < 0xec40) return undefined;
    const second = mcu.readUint16(pc + 2);
    if ((first & 0xfff0) === 0xec40 && (second & 0x0f00) === 0) {
      return (regs) => writeGpio(mcu, first, second, regs.r);
    }
    if ((first & 0xff60) === 0xed00 && (second & 0x0f00) === 0x0b00) {
      return (regs) => moveDouble(mcu, first, second, regs);
    }
    const round = roundingOf(first, second);
    if (!round) return undefined;
    const target = ((second >> 12) << 1) | ((first >> 6) & 1);
    return (regs) => (regs.s[target] = round(regs.s[((second & 15) << 1) | ((second >> 5) & 1)]));
  }

  return (core) => {
    const regs = core.regs;
    const pc = regs.r[PC];
    const first = mcu.readUint16(pc);
    const high = first >> 8;
    const suspect = high === 0x44 || high === 0xbe || (high & 0xec) === 0xec;
    const action = suspect && replacement(first, pc);
    if (!action) return core.executeInstruction();
    if (core.interruptsUpdated && core.checkForInterrupts()) return 12;
    regs.r[PC] = pc + (first < 0xe800 ? 2 : 4);
    if (!regs.itState || conditionPassed(regs, regs.itState >> 4)) action(regs);
    if (regs.itState) advanceItState(core);
    return 1;
  };
}

function mendPio(pio, WaitType) {
  // A flag is seen on the cycle that sets it, and the WAIT that it ends takes no cycle.
  let flags = 0;
  let stepping = null;
  let stalled = false;
  const waitsForFlag = (machine) => machine.waiting && machine.waitType === WaitType.IRQ;
  const flagIsRight = (machine, all) =>
    Boolean((all >> machine.waitIndex) & 1) === machine.waitPolarity;

  pio.step = () => {
    flags = pio.irq;
    for (const machine of pio.machines) {
      if (machine.enabled) {
        stepping = machine;
        stalled = machine.waiting;
        machine.step();
      }
    }
    stepping = null;
    pio.checkChangedPins();
  };

  /** Whether stepping it could change anything. */
  pio.isBusy = () => {
    for (const machine of pio.machines) {
      const free = !machine.waiting || (waitsForFlag(machine) && flagIsRight(machine, pio.irq));
      if (machine.enabled && free) return true;
    }
    return false;
  };

  for (const machine of pio.machines) {
    const checkWait = machine.checkWait.bind(machine);
    machine.checkWait = () => {
      if (!waitsForFlag(machine)) {
        checkWait();
      } else if (machine === stepping && flagIsRight(machine, flags)) {
        checkWait();
        if (stalled && !machine.waiting) machine.remainingDelay++;
      }
    };

    // PULL IFEMPTY always pulls, unless autopull is on.
    const execute = machine.executeInstruction.bind(machine);
    machine.executeInstruction = (opcode) => {
      const hasBits = machine.outputShiftCount < machine.pullThreshold;
      execute((opcode & 0xe0df) === PULL_IF_EMPTY && hasBits ? NOP | (opcode & 0x1f00) : opcode);
    };

    // A stall survives a forced instruction, and what that does to the pins waits for a step.
    const write = machine.writeUint32.bind(machine);
    machine.writeUint32 = (offset, value) => {
      if (offset === 0x10 && machine.waiting) {
        const wasPulling = [WaitType.txFIFO, WaitType.Out].includes(machine.waitType);
        if (wasPulling) machine.outputShiftCount = 32;
        machine.waiting = false;
        machine.nextPC = machine.pc;
      }
      write(offset, value);
      pio.checkChangedPins();
    };
  }
}

module.exports = { mend, SYSTEM_HZ };
