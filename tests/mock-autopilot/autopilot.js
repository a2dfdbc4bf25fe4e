// A mock autopilot on loopback UDP. Its clock moves only when a line on standard input says so, which keeps tests quick
// and repeatable. Each line may set fields of the copter or the radio, and is answered with the copter's state and what
// it has received.
const { encode, decode, serve } = require("./wire");
const { Copter } = require("./copter");

const SET_MESSAGE_INTERVAL = 511;
const HEARTBEAT_ID = 0;
const GROUND_STATION = { system: 255, component: 190 };
const GROUND_STATION_HEARTBEAT = { type: 6, autopilot: 8 };
const BRIDGE = { targetSystem: 1, targetComponent: 191 };

const settings = JSON.parse(process.argv[2]);
const copter = new Copter({ trouble: 0, version: 2, offFor: 0, muted: [], lists: [[], [], []], ...settings });
const socket = require("dgram").createSocket("udp4");
let now = 0;
let sequence = 0;
let seed = settings.seed ?? 1;
/** The time in the last frame's signature, which must only grow. */
let stamp = 0;
/** @type {{at: number, deliver: () => void}[]} */
let delayed = [];
/** The ids of the messages that it has been asked to stream. */
const asked = new Set();
/** The messages received, and the datagrams on their way out, since the last answer. */
const heard = [];
const sends = [];

/** A linear congruential generator, from 0 to 1. */
function random() {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return seed / 2 ** 32;
}

/**
 * The share `trouble` of the packets is lost, as many are delayed, and as many doubled.
 * @param {() => void} deliver
 */
function radio(deliver) {
  const draw = random() / copter.trouble;
  const isLost = draw < 1;
  const isDelayed = draw >= 1 && draw < 2;
  const isDoubled = draw >= 2 && draw < 3;
  if (isDelayed || isDoubled) delayed.push({ at: now + 0.2 + 0.8 * random(), deliver });
  if (!isLost && !isDelayed) deliver();
}

/** @param {string} name @param {object} values */
function send(name, values, sender = {}) {
  stamp = Math.max(stamp + 1, Date.now());
  const frame = encode(name, values, {
    version: copter.version,
    sequence: sequence++,
    passphrase: copter.passphrase,
    time: stamp,
    ...sender,
  });
  radio(() => sends.push(new Promise((sent) => socket.send(frame, settings.port, "127.0.0.1", sent))));
}

/** @param {object} message */
function receive(message) {
  if (copter.offFor > 0) return;
  heard.push(message);
  const reply = {
    targetSystem: message.$system,
    targetComponent: message.$component,
    missionType: message.missionType,
  };
  if (message.$name === "COMMAND_LONG" || message.$name === "COMMAND_INT") {
    const isFixedRate = copter.manner === "px4" && message.param1 === HEARTBEAT_ID;
    if (message.command === SET_MESSAGE_INTERVAL && !isFixedRate) asked.add(message.param1);
    send("COMMAND_ACK", { ...reply, command: message.command, result: copter.obey(message) });
  } else if (message.$name === "MISSION_REQUEST_LIST") {
    send("MISSION_COUNT", { ...reply, count: copter.lists[message.missionType].length });
  } else if (message.$name === "MISSION_REQUEST_INT" && message.seq !== copter.withholdsItem) {
    send("MISSION_ITEM_INT", { ...reply, seq: message.seq, ...copter.lists[message.missionType][message.seq] });
  }
}

/** @param {number} seconds */
function tick(seconds) {
  now += seconds;
  const due = delayed.filter(({ at }) => at <= now);
  delayed = delayed.filter(({ at }) => at > now);
  due.forEach(({ deliver }) => deliver());
  if (copter.offFor > 0) {
    copter.offFor -= seconds;
    Object.assign(copter, { bootMs: 0, mode: copter.modes.pilot, armed: false, target: null });
    asked.clear();
    sequence = 0;
    return;
  }
  copter.advance(seconds);
  send("HEARTBEAT", GROUND_STATION_HEARTBEAT, GROUND_STATION);
  const isNewSecond = Math.floor(now) !== Math.floor(now - seconds);
  if (asked.has(HEARTBEAT_ID) || isNewSecond) send("HEARTBEAT", copter.heartbeat());
  for (const [id, name, values] of copter.streams()) {
    if (asked.has(id) && !copter.muted.includes(id)) send(name, values);
  }
}

/** Takes in the datagrams that are waiting, until two turns of the event loop bring no more. */
async function drainSocket() {
  let count;
  do {
    count = heard.length;
    await new Promise(setImmediate);
    await new Promise(setImmediate);
  } while (count !== heard.length);
}

/** Carries out one line of standard input. */
async function answer({ seconds, set = {}, forgetStreams, groundStation }) {
  await drainSocket();
  Object.assign(copter, set);
  if (set.modeName) copter.mode = copter.modes[set.modeName];
  if (forgetStreams) asked.clear();
  if (groundStation) send("COMMAND_LONG", { ...BRIDGE, ...groundStation }, GROUND_STATION);
  tick(seconds);
  await Promise.all(sends.splice(0));
  const { lat, lon, height, armed, charge, lowestCharge, takeOffs, offFor } = copter;
  return { lat, lon, height, armed, charge, lowestCharge, takeOffs, offFor, heard: heard.splice(0) };
}

socket.on("message", (frame) => {
  const message = decode(frame, copter.passphrase);
  if (message) radio(() => receive(message));
});
socket.bind(0, "127.0.0.1", () => serve(answer));
