// A whole Replanner client, built from the protos alone: it creates a mission, watches it, and flies its vehicle.
// Usage: node fly.js HOST:PORT MISSION.json   (a mission with edges)
import { readFileSync } from "node:fs";
import { finished } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const [address, missionFile] = process.argv.slice(2);
if (!missionFile) {
  console.error("usage: node fly.js HOST:PORT MISSION.json");
  process.exit(2);
}

const protos = protoLoader.loadSync(["replanner/v1/mission_service.proto", "replanner/v1/vehicle_service.proto"], {
  includeDirs: [fileURLToPath(new URL("../../protos", import.meta.url))],
  longs: Number,
  enums: String,
  arrays: true,
  oneofs: true,
});
const { MissionService, VehicleService } = grpc.loadPackageDefinition(protos).replanner.v1;
const missions = new MissionService(address, grpc.credentials.createInsecure());
const vehicles = new VehicleService(address, grpc.credentials.createInsecure());
const call = (name, request) => whenThereIsRoom(() => promisify(missions[name]).call(missions, request), PATIENCE_MS);

const FIRST_WAIT_MS = 50;
const LONGEST_WAIT_MS = 5000;
const PATIENCE_MS = 30000;

/**
 * Repeats an attempt while the daemon is at one of its limits. gRPC's trailer marks a call that can never pass.
 * @param {() => Promise<any>} attempt @param {number} patienceMs
 */
async function whenThereIsRoom(attempt, patienceMs = Infinity) {
  const giveUpAt = performance.now() + patienceMs;
  for (let wait = FIRST_WAIT_MS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (error.code !== grpc.status.RESOURCE_EXHAUSTED) throw error;
      const neverFits = error.metadata.get("grpc-retry-pushback-ms")[0] === "-1";
      if (neverFits || error.details.includes("message size") || performance.now() > giveUpAt) throw error;
      if (wait === FIRST_WAIT_MS) console.error(`waiting for the daemon: ${error.details}`);
      await sleep(wait * (0.5 + Math.random() / 2));
    }
  }
}

/** The pretended hops cost these multiples of their means, in turn. */
const COST_FACTORS = [1.15, 0.9, 1.05];

/** Stands in for an autopilot. Replace this with your own vehicle. */
class Aircraft {
  #hops = 0;

  /** @param {{nodes: any[], edges: any[], vehicles: any[]}} patrol */
  constructor(patrol) {
    this.patrol = patrol;
    this.spec = patrol.vehicles[0];
    this.node = this.spec.start;
    this.energy = this.spec.energy ?? this.spec.capacity;
  }

  /** Flies one hop, at a cost that is never quite the mean. @param {string} to */
  flyTo(to) {
    const edge = this.patrol.edges.find((candidate) => joins(candidate, this.node, to));
    this.energy -= edge.cost.mean * COST_FACTORS[this.#hops % COST_FACTORS.length];
    this.#hops++;
    this.node = to;
  }

  recharge() {
    const gain = this.patrol.nodes.find((node) => node.id === this.node).recharge.mean;
    this.energy = Math.min(this.spec.capacity, this.energy + gain);
  }
}

/** @param {any} edge @param {string} from @param {string} to */
function joins(edge, from, to) {
  if (edge.from === from && edge.to === to) return true;
  return edge.bothWays && edge.to === from && edge.from === to;
}

/** Carries out commands until the daemon says finish. @param {string} missionId @param {Aircraft} aircraft */
async function fly(missionId, aircraft) {
  let lastId = 0;
  let completion;
  await whenThereIsRoom(async () => {
    const link = vehicles.link();
    link.write({ hello: { missionId, vehicleId: aircraft.spec.id } });
    // The stream before this one may have ended without delivering it; a repeat changes nothing.
    if (completion) link.write(completion);
    for await (const { command } of link) {
      // The daemon may repeat the current command; it must not be carried out twice.
      if (command.id <= lastId) continue;
      lastId = command.id;
      if (command.action === "finish") link.end();
      const report = carryOut(command, aircraft);
      if (!report) continue;
      completion = report;
      link.write(report);
    }
  });
}

/** Returns the report to send, if the command needs one. @param {any} command @param {Aircraft} aircraft */
function carryOut(command, aircraft) {
  const commandId = command.id;
  if (command.action === "goTo") {
    aircraft.flyTo(command.goTo.nodeId);
    if (aircraft.energy <= 0) return { lost: {} };
    return { arrived: { commandId, nodeId: aircraft.node, energy: aircraft.energy } };
  }
  if (command.action === "recharge") {
    aircraft.recharge();
    return { recharged: { commandId, energy: aircraft.energy } };
  }
  return null;
}

/** Prints each new route until the mission ends. @param {string} missionId */
async function watch(missionId) {
  // A watch is refused for want of room only before its first event.
  await whenThereIsRoom(() => {
    const events = missions.watchMission({ missionId, fromSequence: 0 });
    events.on("data", ({ event: { routeUpdated } }) => {
      if (routeUpdated) console.log(`${routeUpdated.explanation}: ${routeUpdated.nodeIds.join(" > ")}`);
    });
    return finished(events);
  });
}

try {
  const spec = JSON.parse(readFileSync(missionFile, "utf8"));
  const missionId = (await call("createMission", { spec })).mission.id;
  await Promise.all([watch(missionId), fly(missionId, new Aircraft(spec.patrol))]);
  const { status } = (await call("getMission", { missionId })).mission;
  console.log(`finished: ${status.outcome}, visited ${status.visitedNodeIds.join(",")}`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
