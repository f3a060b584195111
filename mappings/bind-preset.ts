import type { Table } from "../connectors/connector.js";
import { findColumn } from "./detect/context.js";
import { loadPreset } from "./load.js";
import type { Mapping } from "./schema.js";

/**
 * For a file, a preset only leads detection, which goes by the values. A connector's rows may be too few
 * for that, so here the preset binds as the user's own mapping does, wherever that is silent.
 */
export async function bindPreset(table: Table, mapping: Mapping): Promise<Mapping> {
  if (!mapping.preset) return mapping;
  const preset = await loadPreset(mapping.preset);
  // Detection takes the preset's id by itself, unless that is mostly blank.
  const { id, ...others } = preset.columns ?? {};
  const present = Object.entries(others).filter(([, header]) => findColumn(table, header));
  const columns = { ...Object.fromEntries(present), ...mapping.columns };

  // Managers are named by the vendor's id even where another column is made the worker id.
  const namesIds = preset.managerBy === "id" && columns.manager === others.manager && findColumn(table, id);
  // In capitals, a header cannot be taken for the keyword `id`.
  return { ...mapping, columns, managerBy: mapping.managerBy ?? (namesIds ? id?.toUpperCase() : undefined) };
}
