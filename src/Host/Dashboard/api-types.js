// Generates the types of the HTTP API into generated/openapi.d.ts, which is not committed. It builds the program and
// reads the OpenAPI document from a demo on loopback, so the types cannot fall behind the code.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";

// The build also installs this folder's packages, so the generator is imported only after it.
execFileSync("dotnet", ["build", "..", "--configuration", "Debug", "--verbosity", "quiet"], { stdio: "inherit" });
const { default: generate, astToString } = await import("openapi-typescript");

const document = await readOpenApiDocument();

// The document marks a member as optional if it may be left out when the type is read. The program always writes it.
for (const schema of Object.values(document.components.schemas)) {
  schema.required = Object.keys(schema.properties ?? {});
}

mkdirSync("generated", { recursive: true });
writeFileSync("generated/openapi.d.ts", astToString(await generate(document)));

async function readOpenApiDocument() {
  const command = ["../bin/Debug/net10.0/aftershock.dll", "demo", "--urls", "http://127.0.0.1:0", "--mqtt-port", "0"];
  const demo = spawn("dotnet", command, { stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  demo.stderr.on("data", (text) => {
    log += text;
  });
  try {
    for await (const line of createInterface({ input: demo.stdout })) {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(line);
      if (address) {
        const response = await fetch(`${address[0]}/openapi/v1.json`);
        return await response.json();
      }
    }
    throw new Error(`The demo did not start:\n${log}`);
  } finally {
    demo.kill();
  }
}
