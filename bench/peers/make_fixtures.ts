// Runs make_fixtures.py with the pinned peers.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pythonEnvironment, run } from "../../scripts/python_environment.ts";

const programs = await pythonEnvironment("peers", new URL("requirements.txt", import.meta.url));
await run(join(programs, "python"), [fileURLToPath(new URL("make_fixtures.py", import.meta.url))]);
