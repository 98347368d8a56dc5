import { expect, test } from "vitest";
import { eventually, newPage, openConsole, useChromium } from "../support/browser.js";
import { startChat } from "../support/chat-api.js";
import { connectSocket, socketUrl } from "../support/sockets.js";

useChromium();

test("a page gets its reply and its messages, and one of another origin is refused", async () => {
  const chat = await startChat();
  const page = await newPage();
  const converse = async (host: string) => {
    await page.goto(`${chat.url.replace("127.0.0.1", host)}/rooms`);
    await page.evaluate(
      (url) => {
        const heard: string[] = ((window as any).heard = []);
        const socket = new WebSocket(url);
        socket.onopen = () => socket.send('{"type":"ping","reqid":7}');
        socket.onmessage = ({ data }) => heard.push(data);
        socket.onclose = ({ code }) => heard.push(`closed ${code}`);
      },
      socketUrl(chat, "/"),
    );
  };
  const heard = () => page.evaluate(() => (window as any).heard);
  await converse("other.test");
  await eventually(heard).toEqual(["closed 1006"]);
  expect(chat.control.requests()).toContainEqual(expect.objectContaining({ url: "/", status: 403 }));

  await converse("localhost");
  await eventually(heard).toEqual(['{"type":"pong","reqid":7}']);
  chat.control.emit({ channel: "notice", payload: "Closing soon" });
  await eventually(heard).toContain("Closing soon");
  await chat.mock.stop();
  await eventually(heard).toContain("closed 1001");
});

test("the console lists a socket and its messages, sets a fault on it, and sends a declared message", async () => {
  const chat = await startChat();
  const client = await connectSocket(socketUrl(chat, "/talk/down"));
  client.send({ n: 1 });
  const ui = await openConsole(chat.mock);
  await eventually(() => ui.requests.first().textContent()).toContain("WebSocket message /talk/down");
  await ui.press("Duplicate: stream 1");
  await eventually(() => ui.faults.allTextContents()).toEqual([expect.stringContaining("duplicate on stream #1")]);

  await ui.press("Send a message");
  await ui.dialog.getByLabel("Channel").selectOption("talk");
  await ui.dialog.getByLabel("Address").fill("/talk/down");
  await ui.dialog.getByLabel("Payload").fill('{"n": "one"}');
  await ui.confirm("Send");
  await eventually(ui.problem).toContain("payload.n");
  await ui.dialog.getByLabel("Payload").fill('{"n": 2}');
  await ui.confirm("Send");
  expect(await client.take(2)).toEqual([{ n: 2 }, { n: 2 }]);
});
