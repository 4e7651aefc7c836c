import { openLink } from "../../analysis/link/link.ts";
import { flush } from "../saved/autosave.ts";
import { notify, notifyError } from "../store/notices.ts";
import { openAnalysis } from "./open-analysis.ts";
import { setFragment } from "./address.ts";

/** False if the link was refused, and then the open work is as it was. */
export function openLinkInAddress(): boolean {
  const { hash } = location;
  // The work that is open must not be taken for the link's.
  setFragment("");
  try {
    const opened = openLink(hash);
    openAnalysis(opened);
    setFragment(hash);
    notify(`Opened a shared graph, ${opened.table ? "with" : "without"} its data.`);
    return true;
  } catch (error) {
    notifyError(error);
    void flush();
    return false;
  }
}
