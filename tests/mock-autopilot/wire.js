// Frames to plain objects and back, by node-mavlink: a codec that shares nothing with ours.
const mav = require("node-mavlink");

const registry = {
  ...mav.minimal.REGISTRY,
  ...mav.standard.REGISTRY,
  ...mav.common.REGISTRY,
  ...mav.ardupilotmega.REGISTRY,
};
const byName = Object.fromEntries(Object.values(registry).map((type) => [type.MSG_NAME, type]));
const V2_MARKER = 0xfd;
const CHECKSUM_BYTES = 2;
const SIGNATURE_BYTES = 13;
const plain = (field) => field.name.replace(/^_/, "");

/** @param {string | number} type a message's name or id @param {object} values @returns {Buffer} */
function encode(type, values, { version = 2, sequence = 0, system = 1, component = 1, passphrase, time } = {}) {
  const message = new (byName[type] ?? registry[type])();
  for (const field of message.constructor.FIELDS) {
    if (plain(field) in values)
      message[field.name] = field.type === "uint64_t" ? BigInt(values[plain(field)]) : values[plain(field)];
  }
  const protocol =
    version === 1
      ? new mav.MavLinkProtocolV1(system, component)
      : new mav.MavLinkProtocolV2(system, component, passphrase ? 1 : 0);
  const frame = protocol.serialize(message, sequence & 255);
  return passphrase ? protocol.sign(frame, 0, mav.MavLinkPacketSignature.key(passphrase), time) : frame;
}

/** @param {Buffer} frame exactly one @returns {object | null} null if its checksum or signature is wrong */
function decode(frame, passphrase) {
  const isV2 = frame[0] === V2_MARKER;
  const protocol = isV2 ? new mav.MavLinkProtocolV2() : new mav.MavLinkProtocolV1();
  const header = protocol.header(frame);
  const type = registry[header.msgid];
  const signature = isV2 ? protocol.signature(frame, header) : null;
  const trailerBytes = CHECKSUM_BYTES + (signature ? SIGNATURE_BYTES : 0);
  if (!type || mav.x25crc(frame, 1, trailerBytes, type.MAGIC_NUMBER) !== protocol.crc(frame)) return null;
  if (passphrase && !signature?.matches(mav.MavLinkPacketSignature.key(passphrase))) return null;
  const message = protocol.data(protocol.payload(frame), type);
  const values = type.FIELDS.map((field) => [
    plain(field),
    field.type === "uint64_t" ? Number(message[field.name]) : message[field.name],
  ]);
  return { ...Object.fromEntries(values), $name: type.MSG_NAME, $system: header.sysid, $component: header.compid };
}

/**
 * Answers each line of JSON on standard input with one on standard output.
 * @param {(request: object) => unknown} answer
 */
async function serve(answer) {
  const nan = (_, value) => (typeof value === "number" && !Number.isFinite(value) ? String(value) : value);
  for await (const line of require("readline").createInterface({ input: process.stdin }))
    console.log(JSON.stringify(await answer(JSON.parse(line)), nan));
  process.exit(0);
}

module.exports = { encode, decode, serve };

if (require.main === module) {
  serve((request) =>
    request.frames
      ? request.frames.map((hex) => decode(Buffer.from(hex, "hex"), request.passphrase))
      : encode(request.id, request.values, request).toString("hex"),
  );
}
