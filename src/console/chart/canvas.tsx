import { ArrowLeftToLine, Maximize, Minus, Plus } from "lucide-react";
import {
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useState,
} from "react";
import { useLocation } from "wouter";
import { personAddress } from "../addresses.js";
import type { Query } from "../api/client.js";
import type { Chain, ChartNode } from "../api/documents.js";
import { Button } from "../ui/button.js";
import { ErrorNotice } from "../ui/notice.js";
import { useSettled } from "../ui/use-settled.js";
import { ChosenPanel } from "./chosen-panel.js";
import { CARD, linkTo, type Placed, place } from "./layout.js";
import { NodeCard } from "./node-card.js";
import { useBranches } from "./use-branches.js";
import { usePanZoom } from "./use-pan-zoom.js";

interface CanvasProps {
  found: Chain;
  times: Query;
  /** The reader has moved to someone who is on the chart. */
  onMove(ref: string): void;
  onRecentre(ref: string): void;
}

const ZOOM_STEP = 1.25;
const ROOM_FOR_REPORTS = CARD.width + 44;

export function Canvas({ found: { chain, sa, isCut }, times, onMove, onRecentre }: CanvasProps): ReactNode {
  const branches = useBranches(chain, { sa, ...times });
  const { viewport, sheet, zoomBy, reveal, fitInto, tryToShow } = usePanZoom();
  const [, navigate] = useLocation();
  const [chosenKey, setChosenKey] = useState((chain.at(-1) as ChartNode).ref);
  const nodes = place(branches.top);
  const [top] = nodes as [Placed];
  const chosen = nodes.find(({ key }) => key === chosenKey) ?? top;
  // Findings have no history, so they are not shown on another day's tree.
  const showsHolds = !times.asOf && !times.knownAt;
  const width = nodes.reduce((most, { x }) => Math.max(most, x), 0) + CARD.width;
  const height = (nodes.at(-1)?.y ?? 0) + CARD.height;

  const revealFirst = useEffectEvent(() => {
    const roomToRight = chosen.children ? ROOM_FOR_REPORTS : 0;
    tryToShow(chosen.x + CARD.width + roomToRight);
    reveal(chosen, roomToRight);
  });
  useLayoutEffect(() => revealFirst(), []);

  // Not at each key press, because browsers limit how often an address may change.
  const restingKey = useSettled(chosenKey);
  const noteMove = useEffectEvent((key: string) => key === chosen.person?.ref && onMove(key));
  useEffect(() => void noteMove(restingKey), [restingKey]);

  function openPerson(): void {
    onMove(chosen.key);
    navigate(personAddress(chosen.key));
  }

  function moveTo(node: Placed | undefined): void {
    if (!node) return;
    setChosenKey(node.key);
    reveal(node);
    sheet.current
      ?.querySelector<HTMLElement>(`[data-key="${CSS.escape(node.key)}"]`)
      ?.focus({ preventScroll: true });
  }

  function activate(node: Placed): void {
    // The card for more reports is about to go, so the place in the tree is kept by the one before it.
    moveTo(node.person ? node : nodes.findLast(({ parent, person }) => person && parent === node.parent));
    if (!node.person) branches.showMore(node.parent?.key as string);
    else if (node.person.reports > 0) branches.toggle(node.key);
    if (node.person?.reports && !node.children) reveal(node, ROOM_FOR_REPORTS);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const index = nodes.indexOf(chosen);
    const peers = nodes.filter(({ level }) => level === chosen.level);
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(peers[peers.indexOf(chosen) + 1]),
      ArrowUp: () => moveTo(peers[peers.indexOf(chosen) - 1]),
      ArrowRight: () => (chosen.children ? moveTo(nodes[index + 1]) : activate(chosen)),
      ArrowLeft: () => (chosen.children ? activate(chosen) : moveTo(chosen.parent)),
      Home: () => moveTo(top),
      End: () => moveTo(peers.at(-1)),
      " ": () => activate(chosen),
      Enter: () => (chosen.person ? openPerson() : activate(chosen)),
      "+": () => zoomBy(ZOOM_STEP),
      "-": () => zoomBy(1 / ZOOM_STEP),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in actions)) return;
    event.preventDefault();
    actions[event.key]?.();
  }

  return (
    <div className="chart card">
      <div className="viewport" ref={viewport}>
        <div className="sheet" ref={sheet}>
          <Links nodes={nodes} showsHolds={showsHolds} />
          <div
            role="tree"
            aria-label="Who reports to whom"
            aria-busy={branches.isLoading}
            onKeyDown={onKeyDown}
          >
            {nodes.map((node) => (
              <NodeCard
                key={node.key}
                node={node}
                isChosen={node === chosen}
                showsHolds={showsHolds}
                onChoose={moveTo}
                onActivate={activate}
              />
            ))}
          </div>
        </div>
      </div>
      <div className="chart-foot">
        <ErrorNotice error={branches.error} title="Some reports could not be loaded" />
        {chosen.person && <ChosenPanel person={chosen.person} showsHolds={showsHolds} />}
        <div className="actions">
          {isCut && (
            <Button icon={ArrowLeftToLine} onClick={() => onRecentre(top.key)}>
              Further up
            </Button>
          )}
          <Button icon={Minus} aria-label="Zoom out" onClick={() => zoomBy(1 / ZOOM_STEP)} />
          <Button icon={Plus} aria-label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)} />
          <Button icon={Maximize} aria-label="Fit to the window" onClick={() => fitInto(width, height)} />
        </div>
      </div>
    </div>
  );
}

function Links({ nodes, showsHolds }: { nodes: Placed[]; showsHolds: boolean }): ReactNode {
  const links = nodes.flatMap((node) =>
    node.parent
      ? { ...linkTo(node, node.parent), isHeld: showsHolds && Boolean(node.person?.heldBy.length) }
      : [],
  );
  return (
    <svg aria-hidden="true">
      <path
        className="line published"
        d={links.map(({ trunk, twig, isHeld }) => (isHeld ? trunk : trunk + twig)).join("")}
      />
      <path className="line held" d={links.map(({ twig, isHeld }) => (isHeld ? twig : "")).join("")} />
    </svg>
  );
}
