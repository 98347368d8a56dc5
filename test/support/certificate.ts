import type { TestContext } from "vitest";
import { requireProgram } from "./outside.js";
import { runProgram } from "./processes.js";
import { createProject } from "./project.js";

/** A self-signed certificate for 127.0.0.1, as a mock's options. */
export async function createCertificate(context: TestContext) {
  const project = createProject();
  const [tlsCert, tlsKey] = [project.path("cert.pem"), project.path("key.pem")];
  await runProgram(requireProgram(context, "openssl"), [
    ..."req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=localhost".split(" "),
    ...["-addext", "subjectAltName=IP:127.0.0.1", "-out", tlsCert, "-keyout", tlsKey],
  ]);
  return { tlsCert, tlsKey };
}
