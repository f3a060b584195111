export const THEMES = { system: "As the system", light: "Light", dark: "Dark" } as const;

export type Theme = keyof typeof THEMES;

const KEY = "orgline-theme";

export function storedTheme(): Theme {
  const theme = localStorage.getItem(KEY);
  return theme === "light" || theme === "dark" ? theme : "system";
}

export function applyTheme(theme: Theme): void {
  localStorage.setItem(KEY, theme);
  document.documentElement.dataset.theme = theme;
}
