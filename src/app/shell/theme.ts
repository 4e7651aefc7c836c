const STORAGE_KEY = "sepset-theme";
const root = document.documentElement;

export function restoreTheme(): void {
  try {
    root.dataset.theme = localStorage.getItem(STORAGE_KEY) ?? "system";
  } catch {
    // Storage is blocked, so the system's theme stands.
  }
}

/** Switching back to what the system uses forgets the choice. */
export function switchTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const other = system === "dark" ? "light" : "dark";
  root.dataset.theme = root.dataset.theme === other ? "system" : other;
  try {
    localStorage.setItem(STORAGE_KEY, root.dataset.theme);
  } catch {
    // The choice then lasts for this visit only.
  }
}
