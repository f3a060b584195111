import { Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { ApiError } from "../api/client.js";
import type { Run } from "../api/documents.js";
import { refreshAll } from "../api/hooks.js";
import { usePreview } from "../api/runs.js";
import { useChange } from "../api/use-change.js";
import { Preview } from "../quarantine/preview.js";
import { Button } from "../ui/button.js";
import { ChangeDialog } from "../ui/change-dialog.js";
import { ReasonField } from "../ui/fields.js";
import { ProgressBar } from "../ui/progress-bar.js";
import { runName } from "./status.js";

export function UndoButton({ run }: { run: Run }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <Button icon={Undo2} onClick={() => setAsking(true)}>
        Undo
      </Button>
      {isAsking && <UndoDialog run={run} onClose={() => setAsking(false)} />}
    </>
  );
}

function UndoDialog({ run, onClose }: { run: Run; onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [reason, setReason] = useState("");
  const path = `/runs/${run.id}/undo`;
  const preview = usePreview(path, {});
  const undo = useChange(
    (server, seen: Run) => server.completeRun(path, { reason, preview: seen.id }),
    async ({ id }) => {
      await refreshAll();
      onClose();
      navigate(`/runs/${id}`);
    },
  );

  const hasMoved = undo.error instanceof ApiError && undo.error.code === "data_moved";
  const previewAgain = (): void => {
    undo.reset();
    preview.refetch();
  };

  return (
    <ChangeDialog
      title={`Undo ${runName(run.id).toLowerCase()}`}
      change={undo}
      verb={hasMoved ? "Preview it again" : "Undo the run"}
      tone={hasMoved ? "primary" : "danger"}
      disabled={!preview.data || preview.isFetching}
      error={preview.error}
      errorTitle={hasMoved ? "The data has moved" : undefined}
      foot={<ReasonField value={reason} onChange={setReason} />}
      onSubmit={() => (hasMoved ? previewAgain() : preview.data && undo.mutate(preview.data))}
      onClose={onClose}
    >
      <p className="muted">
        {run.undoOf
          ? "This run was an undo. Undoing it reverses that."
          : "All that this run said is withdrawn, as never true. Whoever left because of it gets their teams, roles and tokens back."}{" "}
        Later runs keep their effect.
      </p>
      {preview.isFetching && <ProgressBar label="Working out what would be published…" />}
      {preview.data && !preview.isFetching && !hasMoved && <Preview run={preview.data} />}
    </ChangeDialog>
  );
}
