import type { Command } from "commander";
import { filePayload } from "../../../connectors/file/file-payload.js";
import { DEFAULT_TENANT } from "../../tenants/names.js";
import { presentReport } from "../connect.js";
import { jsonCommand, MAPPING_OPTION, readMapping } from "../options.js";
import { progressBar } from "../terminal.js";

export function addCommands(program: Command): void {
  jsonCommand(program, "check <file>", "verify a roster as a first full sync would, with no services")
    .option(...MAPPING_OPTION)
    .action(async (file: string, options: { json?: boolean; mapping?: string }) => {
      const payload = await filePayload(file);
      const mapping = (await readMapping(options.mapping)) ?? {};
      const { checkPayload } = await import("../../reports/check.js");
      const onProgress = progressBar();
      const report = await checkPayload(payload, mapping, (bytes) =>
        onProgress?.({ step: "reading", fraction: bytes / payload.size }),
      );
      presentReport({ ...options, tenant: DEFAULT_TENANT }, report);
    });
}
