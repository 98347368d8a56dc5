import { type Finding, figure, interleave, secondsOf } from "../support/measure.js";
import { livespec, run } from "../support/programs.js";
import { serveMock } from "../support/servers.js";

export async function verify(): Promise<Finding[]> {
  const { url } = await serveMock(["subman"]);
  const { seconds } = await interleave({
    seconds: () => secondsOf(() => run([...livespec, "verify", "subman", "--url", url, "--strict"])),
  });
  return [
    { work: "Full verify subman, in seconds", figures: `${figure(seconds)} s`, value: seconds, goal: { atMost: 15 } },
  ];
}
