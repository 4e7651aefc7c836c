import { Component, type ReactNode, Suspense } from "react";
import { messageOf } from "../../base/errors.ts";
import { Button } from "./Button.tsx";
import { Callout } from "./Callout.tsx";

interface BoundaryProps {
  /** What is inside, for the message. */
  name: string;
  children: ReactNode;
}

/** Keeps a fault in drawing one part, or the wait for its code, from blanking the rest of the page. */
export class Boundary extends Component<BoundaryProps, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return <Suspense>{this.props.children}</Suspense>;
    return (
      <Callout tone="error">
        <p>
          {this.props.name} could not be shown: {this.state.failure}
        </p>
        <p>Your work is unharmed. If trying again does not help, reload the page.</p>
        <Button onClick={() => this.setState({ failure: undefined })}>Try again</Button>
      </Callout>
    );
  }
}
