// What the graph jobs start from.
import { column, type Dataset, type Row, table } from 'calf';

const columns = { from: column.text(), to: column.text() };

export const edges = table(columns, { header: false, comment: '#', ragged: true });

/** A node's adjacency list. */
export type Node = { node: string; links: string[] };

/** Every node of the graph, also those that only end an edge. An edge that is given twice counts once. */
export function adjacencyLists(rows: Dataset<Row<typeof columns>>): Dataset<Node> {
  return rows
    .map<string, string | null>(({ from, to }, emit, task) => {
      if (from === null || to === null) return task.count('edges with no start or end');
      emit(from, to);
      emit(to, null);
    })
    .reduce<Node>((node, ends, emit) => emit({ node, links: [...new Set(ends)].filter((end) => end !== null) }), {
      name: 'list the links',
    });
}
