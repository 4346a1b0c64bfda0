// For the browser tests, which have a configuration of their own and so cannot import the library.
// `present.ts NAME FOLDER` saves every figure there; `present.ts NAME` shows them all.
import { saveFigure, show } from "../../lib/plot/mod.ts";
import { gallery } from "./gallery.ts";

const [name, folder] = Deno.args;
const figures = Object.entries(await gallery(name));
for (const [title, figure] of figures) {
  await (folder ? saveFigure(figure, `${folder}/${title}.html`) : show(figure));
  // Later figures must meet a nodeplotlib that is already running.
  if (!folder && title === figures[0][0]) await new Promise((resolve) => setTimeout(resolve, 3000));
}
console.log(`${figures.length} figures`);
