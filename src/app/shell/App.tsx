import { lazy, type ReactNode } from "react";
import { PreviewHost } from "../preview/Preview.tsx";
import { SharingDialogs } from "../share/SharingActions.tsx";
import { StartPage } from "../start/StartPage.tsx";
import { useWorkspace } from "../store/workspace.ts";
import { Boundary } from "../ui/Boundary.tsx";
import { Header } from "./Header.tsx";
import { Notices } from "./Notices.tsx";
import "./shell.css";

const Workbench = lazy(() => import("./Workbench.tsx"));

export function App(): ReactNode {
  const workId = useWorkspace((state) => (state.data || state.analysis ? state.workId : undefined));
  return (
    <div className="app">
      <Boundary name="The toolbar">
        <Header working={workId !== undefined} />
      </Boundary>
      <Boundary key={workId} name="This page">
        {workId === undefined ? <StartPage /> : <Workbench />}
      </Boundary>
      <SharingDialogs />
      <Notices />
      <PreviewHost />
    </div>
  );
}
