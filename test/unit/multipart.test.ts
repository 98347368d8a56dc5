import { expect, test } from "vitest";
import { partsOf } from "../../runtime/wire/decode-multipart.js";

const read = (text: string, type = 'multipart/form-data; boundary="b"') =>
  [...partsOf(Buffer.from(text.replaceAll("\n", "\r\n")), type)].map(
    (each) => each && [each[0], each[1].bytes.toString(), each[1].type, each[1].filename],
  );
const field = "Content-Disposition: form-data; name=a";

test.for<[string, string, unknown[]]>([
  ["no parts", "--b--", []],
  ["text around it, and padding", `hi\n--b \n${field}\n\n1\n--b--\nbye`, [["a", "1", "text/plain", undefined]]],
  ["no content", `--b\n${field}\n\n--b--`, [["a", "", "text/plain", undefined]]],
  ["a line like a boundary", `--b\n${field}\n\n\n--bx\n--b--`, [["a", "\r\n--bx", "text/plain", undefined]]],
  ["a part that is no field", "--b\n\n1\n--b--", [undefined]],
  [
    "folded headers and escapes",
    '--b\ncontent-type: Image/PNG; x=1\nCONTENT-DISPOSITION: form-data;\n name="é;%22"; filename="C:\\d\\"q"\n\n1\n--b--',
    [['é;"', "1", "image/png", 'C:\\d"q']],
  ],
  [
    "an extended file name",
    `--b\n${field}; filename*=UTF-8''%C3%A9; filename=e\n\n1\n--b--`,
    [["a", "1", "text/plain", "é"]],
  ],
])("a multipart body with %s", ([, text, parts]) => expect(read(text)).toEqual(parts));

test("a broken multipart body is refused with the reason", () => {
  expect(() => read("--b--", "multipart/form-data")).toThrow("names no boundary");
  expect(() => read(`--b\n${field}\n\n1`)).toThrow("ends before its closing boundary");
  expect(() => read(`--b\n${field}\n--b--`)).toThrow("headers do not end");
});
