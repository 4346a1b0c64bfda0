// deno task test:spark. It needs Java 17 or later, and installs PySpark into .venv/spark.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pythonEnvironment, run } from "../../scripts/python_environment.ts";
import { testEngine } from "./agreement.ts";

testEngine("spark", ["array", "floats", "dense", "sparse"], async (tables, queries, folder) => {
  const programs = await pythonEnvironment("spark", new URL("requirements.txt", import.meta.url));
  const python = join(programs, "python");
  await Deno.writeTextFile(join(folder, "job.json"), JSON.stringify({ tables, queries }));
  await run(python, [fileURLToPath(new URL("run_spark.py", import.meta.url))], {
    cwd: folder,
    env: { SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: python },
  });
  const rowsOf = (name: string) =>
    [...Deno.readDirSync(join(folder, name))].filter((part) => part.name.endsWith(".json"))
      .flatMap((part) => Deno.readTextFileSync(join(folder, name, part.name)).split("\n"))
      .filter(Boolean).map((line) => JSON.parse(line));
  return Object.fromEntries(Object.keys(queries).map((name) => [name, rowsOf(name)]));
});
