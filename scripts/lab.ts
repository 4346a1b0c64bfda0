// Opens the notebooks in JupyterLab. Further arguments, such as `--port=9000`, go to Jupyter.
import { NOTEBOOKS, prepareLab } from "./lab_environment.ts";

const { python, env } = await prepareLab().catch((error: Error) => {
  console.error(error.message);
  Deno.exit(1);
});

// Jupyter refuses a setting that is given twice, so the user's own replaces ours.
const nameOf = (argument: string) => argument.split("=")[0];
const settings = [
  "--ip=127.0.0.1",
  `--ServerApp.root_dir=${NOTEBOOKS}`,
  ...(Deno.uid() === 0 ? ["--allow-root"] : []),
].filter((setting) => !Deno.args.map(nameOf).includes(nameOf(setting)));
const args = ["-m", "jupyterlab", ...settings, ...Deno.args];
const server = new Deno.Command(python, { args, env, cwd: NOTEBOOKS }).spawn();

// The terminal sends Ctrl-C to Jupyter too, which asks before it stops the kernels: wait for it.
Deno.addSignalListener("SIGINT", () => {});
if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => server.kill("SIGTERM"));
Deno.exit((await server.status).code);
