# A plant, its vehicles and its office. A Thing without `acl` is open to every user.
/things:
  - thingId: org.example.plant:fan-1
    definition: org.example:fan:1.0.0
    attributes: { site: dock, rank: 1, size: { w: 60, h: 60 }, tags: [air, roof] }
    features:
      fan:
        definition: ["org.example:rotor:1.0.0"]
        properties: { rpm: 850, running: true }
        desiredProperties: { rpm: 900 }
  - thingId: org.example.plant:fan-2
    definition: org.example:fan:1.0.0
    attributes: { site: hall, rank: 2, size: { w: 40, h: 40 }, tags: [air] }
    features:
      fan: { properties: { rpm: 0, running: false } }
  - thingId: org.example.plant:pump-1
    definition: org.example:pump:2.1.0
    attributes: { site: dock, rank: 3, tags: [water] }
    features:
      motor: { properties: { rpm: 1450, running: true } }
      flow: { properties: { litresPerMinute: 212.5 } }
  - thingId: org.example.plant:pump-2
    definition: org.example:pump:2.1.0
    attributes: { site: yard, rank: 4, tags: [water, spare], lastService: null }
    features:
      motor: { properties: { rpm: 0, running: false } }
  - thingId: org.example.plant:freezer-1
    attributes: { site: hall, rank: 5 }
    features:
      temperature: { properties: { value: -18.4, unit: celsius }, desiredProperties: { value: -20 } }
      door: { properties: { open: false } }
  - thingId: org.example.plant:boiler-1
    acl:
      ditto: { READ: true, WRITE: true, ADMINISTRATE: true }
    attributes: { site: cellar, rank: 6 }
    features:
      temperature: { properties: { value: 78, unit: celsius } }
      pressure: { properties: { value: 1.8, unit: bar } }
  - thingId: org.example.fleet:forklift-1
    attributes: { site: dock, rank: 7, capacityKg: 2500 }
    features:
      battery: { properties: { percent: 64, charging: false } }
  - thingId: org.example.fleet:forklift-2
    attributes: { site: yard, rank: 8, capacityKg: 1600 }
    features:
      battery: { properties: { percent: 12, charging: true } }
  - thingId: org.example.fleet:van-1
    attributes: { site: yard, rank: 9, capacityKg: 1100 }
    features:
      battery: { properties: { percent: 91, charging: false } }
      position: { properties: { latitude: 53.54, longitude: 9.98 } }
  - thingId: org.example.office:thermostat-1
    attributes: { site: office, rank: 10, location: { floor: 1, room: kitchen } }
    features:
      temperature: { properties: { value: 20.5, unit: celsius }, desiredProperties: { value: 21 } }
  - thingId: org.example.office:lamp-1
    attributes: { site: office, rank: 11, location: { floor: 2, room: stairs } }
    features:
      light: { properties: { lit: true, brightness: 70 } }
  - thingId: org.example.office:lock-1
    acl:
      ditto: { READ: true, WRITE: true, ADMINISTRATE: true }
    attributes: { site: office, rank: 12, location: { floor: 0, room: entrance } }
    features:
      lock: { properties: { locked: true } }
