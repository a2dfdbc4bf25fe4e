// A mock autopilot on loopback UDP. Its clock moves only when a line on standard input says so, which keeps tests quick and repeatable.
// Each line may set fields of the copter or the radio, and is answered with the copter's state and what it has received.
const { encode, decode, serve } = require("./wire");
const { Copter } = require("./copter");

const settings = JSON.parse(process.argv[2]);
const copter = new Copter({ trouble: 0, version: 2, offFor: 0, muted: [], lists: [[], [], []], ...settings });
const socket = require("dgram").createSocket("udp4");
let [now, sequence, seed, stamp, delayed, asked, heard, sends] = [0, 0, settings.seed ?? 1, 0, [], new Set(), [], []];

const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;

/** That share of the packets is lost, as many are delayed, and as many doubled. @param {() => void} deliver */
function radio(deliver) {
  const draw = random() / copter.trouble;
  if (draw >= 1 && draw < 3) delayed.push([now + 0.2 + 0.8 * random(), deliver]);
  if (!(draw < 2)) deliver();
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
    if (message.command === 511 && !(copter.manner === "px4" && message.param1 === 0)) asked.add(message.param1);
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
  const due = delayed.filter(([at]) => at <= now);
  delayed = delayed.filter(([at]) => at > now);
  due.forEach(([, deliver]) => deliver());
  if (copter.offFor > 0) {
    copter.offFor -= seconds;
    Object.assign(copter, { bootMs: 0, mode: copter.modes.pilot, armed: false, target: null });
    [asked, sequence] = [new Set(), 0];
    return;
  }
  copter.advance(seconds);
  send("HEARTBEAT", { type: 6, autopilot: 8 }, { system: 255, component: 190 });
  if (asked.has(0) || Math.floor(now) !== Math.floor(now - seconds)) send("HEARTBEAT", copter.heartbeat());
  for (const [id, name, values] of copter.streams()) {
    if (asked.has(id) && !copter.muted.includes(id)) send(name, values);
  }
}

socket.on("message", (frame) => {
  const message = decode(frame, copter.passphrase);
  if (message) radio(() => receive(message));
});
socket.bind(0, "127.0.0.1", () =>
  serve(async ({ seconds, set = {}, forgetStreams, groundStation }) => {
    // Datagrams that were sent before this line are taken in first.
    for (let count = -1; count !== heard.length;) {
      count = heard.length;
      await new Promise(setImmediate).then(() => new Promise(setImmediate));
    }
    Object.assign(copter, set, set.modeName ? { mode: copter.modes[set.modeName] } : {});
    if (forgetStreams) asked = new Set();
    if (groundStation)
      send(
        "COMMAND_LONG",
        { targetSystem: 1, targetComponent: 191, ...groundStation },
        { system: 255, component: 190 },
      );
    tick(seconds);
    await Promise.all(sends.splice(0));
    const { lat, lon, height, armed, charge, lowestCharge, takeOffs, offFor } = copter;
    return { lat, lon, height, armed, charge, lowestCharge, takeOffs, offFor, heard: heard.splice(0) };
  }),
);
