import fc from "fast-check";
import { expect, test } from "vitest";
import { PacketSizes } from "../../mock/edges/mqtt/packet-sizes.js";
import { amqpKeys, isMqttTopicName, mqttTopics } from "../../runtime/brokers/topics.js";

const values = fc.string({ minLength: 1, unit: fc.constantFrom(..."/.+*#%$\0\n2Fé😀 {}") });

test("any value stays one level of a topic, and is read back as it was", () => {
  fc.assert(
    fc.property(values, (id) => {
      const [topic, key] = [mqttTopics.fill("{id}/on", { id }), amqpKeys.fill("{id}.on", { id })];
      expect([isMqttTopicName(topic), topic.split("/").length, key.split(".").length]).toEqual([true, 2, 2]);
      expect([mqttTopics.match("{id}/on", topic), amqpKeys.match("{id}.on", key)]).toEqual([{ id }, { id }]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.for([
  ["a/{x}/b", "a/7/b", { x: "7" }],
  ["a/{x}/b", "a/+/b", {}],
  ["a/{x}/b", "a/7/#", { x: "7" }],
  ["a/{x}", "a/7/#", { x: "7" }],
  ["a/v{x}", "+/v2", { x: "2" }],
  ["a/#", "a/b/c", {}],
  ["a/{x}/b", "a/7", undefined],
  ["a/{x}", "a/7/b", undefined],
  ["a/{x}/b", "c/#", undefined],
] as const)("the address %s under the filter %s", ([address, filter, expected]) => {
  expect(mqttTopics.match(address, filter)).toEqual(expected);
});

test("a packet's length is read wherever the chunks end", () => {
  const bytes = Buffer.from([0xc0, 0, 0x30, 3, 0xff, 0xff, 0xff, 0x30, 0x80, 0x80, 0x01]);
  for (let at = 0; at <= bytes.length; at++) {
    const sizes = new PacketSizes();
    expect(Math.max(sizes.largestIn(bytes.subarray(0, at)), sizes.largestIn(bytes.subarray(at)))).toBe(16_384);
  }
});
