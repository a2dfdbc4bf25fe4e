// A point-mass copter with the manners of PX4 or ArduCopter, as their documentation describes them.
const MANNERS = {
  px4: {
    autopilot: 12,
    pilot: 3 << 16,
    goTo: (4 << 16) | (3 << 24),
    takeOff: (4 << 16) | (2 << 24),
    land: (4 << 16) | (6 << 24),
  },
  arducopter: { autopilot: 3, pilot: 5, goTo: 4, takeOff: 4, land: 9 },
};

// MAV_RESULT
const ACCEPTED = 0;
const DENIED = 2;
const UNSUPPORTED = 3;
const FAILED = 4;

// MAV_CMD
const LAND = 21;
const TAKE_OFF = 22;
const SET_MODE = 176;
const REPOSITION = 192;
const ARM = 400;

const CHANGE_MODE_FLAG = 1;
const SEA_LEVEL_FRAME = 0;
const ON_GROUND = 1;
const IN_AIR = 2;
const METRES_PER_DEGREE = 111195;

class Copter {
  /** @param {object} settings any of the fields below */
  constructor(settings) {
    Object.assign(
      this,
      {
        manner: "px4",
        type: 2,
        lat: 47,
        lon: 8,
        ground: 584,
        height: 0,
        speed: 10,
        climb: 3,
        capacity: 100,
        charge: 1,
        whPerKm: 10,
        hoverWatts: 100,
        reading: null,
        armed: false,
        status: 4,
        bootMs: 60000,
        target: null,
        ignoresGoTo: false,
        deniesNorthOf: 90,
        lowestCharge: 1,
        takeOffs: 0,
      },
      settings,
    );
    this.modes = MANNERS[this.manner];
    this.mode = this.modes[settings.modeName ?? "pilot"];
    this.home = [this.lat, this.lon];
    this.velocity = [0, 0, 0];
  }

  get isPx4() {
    return this.manner === "px4";
  }

  /** @param {object} order a COMMAND_LONG or COMMAND_INT @returns {number} a MAV_RESULT */
  obey(order) {
    switch (order.command) {
      case SET_MODE:
        this.mode = this.isPx4 ? (order.param2 << 16) | (order.param3 << 24) : order.param2;
        return ACCEPTED;
      case ARM:
        return this.arm(order);
      case TAKE_OFF:
        return this.takeOff(order);
      case LAND:
        this.mode = this.modes.land;
        return ACCEPTED;
      case REPOSITION:
        return this.reposition(order);
      default:
        return ACCEPTED;
    }
  }

  arm(order) {
    if (order.param1 !== 1 || this.mode !== this.modes.goTo) return DENIED;
    if (!this.armed) {
      this.armed = true;
      this.home = [this.lat, this.lon];
      this.target = null;
    }
    return ACCEPTED;
  }

  takeOff(order) {
    if (!this.armed || this.height > 0) return FAILED;
    if (!this.isPx4 && this.mode !== this.modes.goTo) return FAILED;
    this.mode = this.modes.takeOff;
    this.target = [this.lat, this.lon, this.isPx4 ? order.param7 - this.ground : order.param7];
    this.takeOffs++;
    return ACCEPTED;
  }

  reposition(order) {
    if (order.$name !== "COMMAND_INT") return UNSUPPORTED;
    const lat = order.param5 / 1e7;
    const lon = order.param6 / 1e7;
    if (lat > this.deniesNorthOf) return DENIED;

    const changesMode = order.param2 & CHANGE_MODE_FLAG;
    if (changesMode) this.mode = this.modes.goTo;
    const isGuided = this.mode === this.modes.goTo;
    if (this.armed && isGuided && !this.ignoresGoTo) {
      const isAboveSeaLevel = this.isPx4 || order.frame === SEA_LEVEL_FRAME;
      this.target = [lat, lon, isAboveSeaLevel ? order.param7 - this.ground : order.param7];
    }
    if (this.isPx4) return changesMode ? ACCEPTED : UNSUPPORTED;
    return isGuided ? ACCEPTED : DENIED;
  }

  /** @returns {number[]} the latitude, longitude and height that it is making for */
  goal() {
    if (this.mode === this.modes.land) return [this.lat, this.lon, 0];
    const flies = this.mode === this.modes.goTo || this.mode === this.modes.takeOff || this.pilotFlies;
    return flies && this.target ? this.target : [this.lat, this.lon, this.height];
  }

  /** @param {number} seconds */
  advance(seconds) {
    this.bootMs += seconds * 1000;
    this.velocity = [0, 0, 0];
    this.watts = 0;
    if (!this.armed) return;

    const [lat, lon, height] = this.goal();
    const north = (lat - this.lat) * METRES_PER_DEGREE;
    const east = (lon - this.lon) * METRES_PER_DEGREE * Math.cos((this.lat * Math.PI) / 180);
    const share = Math.min(1, (this.speed * seconds) / Math.hypot(north, east));
    const rise = Math.max(-this.climb * seconds, Math.min(this.climb * seconds, height - this.height));
    this.lat += (lat - this.lat) * share;
    this.lon += (lon - this.lon) * share;
    this.height += rise;
    this.velocity = [(north * share) / seconds, (east * share) / seconds, -rise / seconds];
    this.watts = Math.max(this.hoverWatts, this.whPerKm * 3.6 * Math.hypot(this.velocity[0], this.velocity[1]));
    this.charge = Math.max(0, this.charge - (this.watts * seconds) / 3600 / this.capacity);
    this.lowestCharge = Math.min(this.lowestCharge, this.charge);

    if (this.mode === this.modes.takeOff && rise === 0) this.mode = this.modes.goTo;
    if (this.mode === this.modes.land && this.height <= 0 && rise === 0) {
      this.armed = false;
      if (this.isPx4) this.mode = this.modes.goTo;
    }
  }

  /** @returns {[number, string, object][]} each stream's id, name and present values */
  streams() {
    const lat = Math.round(this.lat * 1e7);
    const lon = Math.round(this.lon * 1e7);
    const volts = 14 + 2.8 * this.charge;
    const batteryRemaining = this.reading ?? Math.round(100 * this.charge);
    const [vx, vy, vz] = this.velocity.map((speed) => Math.round(100 * speed));
    const currentBattery = Math.round((100 * (this.watts ?? 0)) / volts);
    const position = {
      timeBootMs: Math.round(this.bootMs),
      lat,
      lon,
      alt: Math.round(1000 * (this.ground + this.height)),
      relativeAlt: Math.round(1000 * this.height),
      vx,
      vy,
      vz,
    };
    return [
      [33, "GLOBAL_POSITION_INT", position],
      [1, "SYS_STATUS", { voltageBattery: Math.round(1000 * volts), currentBattery, batteryRemaining }],
      [
        147,
        "BATTERY_STATUS",
        {
          voltages: [Math.round(1000 * volts), ...Array(9).fill(65535)],
          currentBattery,
          currentConsumed: -1,
          energyConsumed: -1,
          batteryRemaining,
        },
      ],
      [245, "EXTENDED_SYS_STATE", { landedState: this.height > 0 ? IN_AIR : ON_GROUND }],
      [
        242,
        "HOME_POSITION",
        {
          latitude: Math.round(this.home[0] * 1e7),
          longitude: Math.round(this.home[1] * 1e7),
          altitude: 1000 * this.ground,
        },
      ],
      // The same light wind from the west, as each of them reports it.
      this.isPx4 ? [231, "WIND_COV", { windX: 0, windY: 0.5 }] : [168, "WIND", { direction: -90, speed: 0.5 }],
    ];
  }

  heartbeat() {
    return {
      customMode: this.mode,
      type: this.type,
      autopilot: this.autopilot ?? this.modes.autopilot,
      baseMode: this.armed ? 129 : 1,
      systemStatus: this.status,
      mavlinkVersion: 3,
    };
  }
}

module.exports = { Copter };
