import { useMutation } from "@tanstack/react-query";
import { Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { ApiError } from "../api/client.js";
import type { Run } from "../api/documents.js";
import { refreshAll } from "../api/hooks.js";
import { completeRun, usePreview } from "../api/runs.js";
import { Preview } from "../quarantine/preview.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ReasonField } from "../ui/fields.js";
import { ErrorNotice } from "../ui/notice.js";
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
  const undo = useMutation({
    mutationFn: (seen: Run) => completeRun(path, { reason, preview: seen.id }),
    onSuccess: async ({ id }) => {
      await refreshAll();
      onClose();
      navigate(`/runs/${id}`);
    },
  });

  const hasMoved = undo.error instanceof ApiError && undo.error.code === "data_moved";
  const previewAgain = (): void => {
    undo.reset();
    preview.refetch();
  };
  const confirm = hasMoved ? (
    <Button key="again" tone="primary" onClick={previewAgain}>
      Preview it again
    </Button>
  ) : (
    <Button
      type="submit"
      tone="danger"
      disabled={!preview.data || preview.isFetching}
      isBusy={undo.isPending}
    >
      Undo the run
    </Button>
  );

  return (
    <Dialog
      title={`Undo ${runName(run.id).toLowerCase()}`}
      confirm={confirm}
      foot={<ReasonField value={reason} onChange={setReason} />}
      onSubmit={() => preview.data && !hasMoved && undo.mutate(preview.data)}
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
      <ErrorNotice
        error={undo.error ?? preview.error}
        title={hasMoved ? "The data has moved" : "This cannot be done"}
      />
    </Dialog>
  );
}
