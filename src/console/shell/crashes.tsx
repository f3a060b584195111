import { Component, type ReactNode } from "react";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";
import { Page } from "../ui/page.js";

/** Keeps a fault in one page from blanking the whole console. Only a class can catch one. */
export class Crashes extends Component<{ children: ReactNode }, { hasCrashed: boolean }> {
  override state = { hasCrashed: false };

  static getDerivedStateFromError(): { hasCrashed: boolean } {
    return { hasCrashed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasCrashed) return this.props.children;
    return (
      <Page title="Something went wrong">
        <Notice tone="danger" action={<Button onClick={() => location.reload()}>Reload</Button>}>
          This page could not be shown. Orgline may have been upgraded since you opened it.
        </Notice>
      </Page>
    );
  }
}
