/** Writes a notebook for the Deno kernel with these code cells, none of them run. */
export async function writeNotebook(path: string, sources: string[]): Promise<void> {
  const cells = sources.map((source, at) => (
    {
      id: `cell-${at}`,
      cell_type: "code",
      source,
      metadata: {},
      outputs: [],
      execution_count: null,
    }
  ));
  const metadata = { kernelspec: { name: "deno", display_name: "Deno", language: "typescript" } };
  await Deno.writeTextFile(
    path,
    JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }),
  );
}
