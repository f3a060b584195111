/** SQL for the worker id that a person went by at a recorded time. */
export function workerIdAt(personId: string, recorded: string): string {
  return labelAt("worker_id", personId, recorded);
}

/** SQL for the name of the source whose id that was. */
export function sourceAt(personId: string, recorded: string): string {
  return `(select name from sources where id = ${labelAt("source_id", personId, recorded)})`;
}

function labelAt(column: "worker_id" | "source_id", personId: string, recorded: string): string {
  return `coalesce(
    (
      select ${column}
      from person_labels
      where person_id = ${personId} and recorded_from <= ${recorded}
      order by recorded_from desc
      limit 1
    ),
    (select ${column} from persons where id = ${personId})
  )`;
}
