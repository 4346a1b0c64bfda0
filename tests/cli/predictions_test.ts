import { assertAlmostEquals, assertEquals, assertStringIncludes } from "../assert.ts";
import { testInFolder } from "./session.ts";

testInFolder("a test file of predicted classes meets a method that is fitted on such", {
  "train.csv": "label,a,b,c\na,0.6,0.3,0.1\na,0.3,0.5,0.2\nb,0.1,0.8,0.1\nc,0.2,0.2,0.6\n",
  "test.csv": "label,score\na,0.6\nb,0.4\nb,0.9\nc,0.7\n",
}, async (folder) => {
  // Half of the rows of a are called b, so one prediction of a stands for two rows.
  const { byClass, warnings } = await folder.json("train.csv test.csv -m pacc");
  assertAlmostEquals(byClass.a, 0.5, 1e-9);
  assertStringIncludes(warnings[0], "its most probable class");
});

testInFolder("--test-scores and --weights read a test file of counted scores", {
  "train.csv": "id,target,pred\n1,0,0.1\n2,1,0.9\n",
  "test.csv": "pred,target,n\n0.5,0.1,900\n0.5,0.9,100\n",
}, async (folder) => {
  const flags = "-m cc --scores pred --test-scores target --weights n";
  const { byClass, rows } = await folder.json(`train.csv test.csv ${flags}`);
  assertEquals([byClass[1], rows], [0.1, 1000]);
});

testInFolder("a saved model remembers logits, a confidence and the classifier's names", {
  "train.csv": "truth,pred,logit\nham,LABEL_0,2\nspam,LABEL_1,3\nham,LABEL_0,4\n",
  "test.csv": "pred,logit\nLABEL_0,0.2\nLABEL_0,0.9\nLABEL_0,0.7\nLABEL_1,0.1\n",
}, async (folder) => {
  await folder.quantify("train.csv -m cc --logits --save-model model.json");
  assertEquals((await folder.json("--model model.json test.csv")).byClass.spam, 0.25);
});

testInFolder("scores that were rounded are rescaled to a sum of 1", {
  "train.csv": "label,a,b\na,0.9,0.1\nb,0.1,0.9\n",
  "test.csv": "a,b\n0.33,0.66\n",
}, async (folder) => {
  assertAlmostEquals((await folder.json("train.csv test.csv -m pacc")).byClass.a, 7 / 24, 1e-9);
});

const many = (line: string, count: number) => `${line}\n`.repeat(count);

testInFolder("groups come by the calendar, and their drift is told once", {
  "train.csv": `label,score\n${many("a,0.05", 200)}${many("b,0.95", 200)}`,
  "test.csv": `day,score\n${many("01/02/2026,0.55", 200)}${many("31/01/2026,0.55", 100)}` +
    many("31/01/2026,0.95", 100),
}, async (folder) => {
  const { out, err } = await folder.quantify("train.csv test.csv -m cc --by day");
  assertEquals(err.match(/drifted/g)?.length, 1);
  assertEquals(out.match(/\S+2026(?=.* yes)/g), ["31/01/2026", "01/02/2026"]);
});

testInFolder("ranked columns in part files are matched by label, in an audit too", {
  "week/day=1/part-0.csv": `top_1,p_1,top_2,p_2,human\n${many("2,0.9,1,0.1,2", 3)}1,0.9,2,0.1,1\n`,
  "week/day=2/part-0.csv": `top_1,p_1,top_2,p_2,human\n${many("1,0.9,2,0.1,", 4)}`,
  "train.csv": "label,score\n1,0.1\n2,0.9\n",
}, async (folder) => {
  const days = await folder.json("train.csv week -m cc --by day");
  assertEquals([days[0].byClass[2], days[1].byClass[2]], [0.75, 0]);
  const { err } = await folder.quantify("week --audit");
  assertStringIncludes(err, '"p_*" as probabilities by label');
});
