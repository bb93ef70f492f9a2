import type { Shell } from "./shell.js";

export type ImageFamily = "busybox" | "old-debian" | "debian" | "red-hat" | "windows" | "unknown";

const FAMILIES: [ImageFamily, RegExp][] = [
  // A repository that is only named after Windows may as well cross-compile for it.
  ["windows", /nanoserver|servercore|\bltsc\d|microsoft(\.com)?\/windows|:.*windows/],
  ["busybox", /alpine|busybox|wolfi|^docker(:|$)/],
  ["old-debian", /\b(jessie|stretch|buster|bullseye|bookworm|trusty|xenial|bionic|focal|jammy|noble)\b/],
  ["old-debian", /\bdebian:([6-9]|1[0-2])\b|\bubuntu[:-]?(1\d|2[0-4])\.\d\d/],
  ["red-hat", /\b(fedora|centos|rockylinux|almalinux|amazonlinux|oraclelinux|ubi\d+|opensuse|archlinux)\b/],
  ["debian", /debian|ubuntu|trixie|^(python|node|ruby|golang|rust|php|perl|gcc|buildpack-deps)(:|$)/],
  ["debian", /^(postgres|mariadb|mongo|redis|nginx|httpd|eclipse-temurin|haskell|erlang|elixir|r-base)(:|$)/],
];

/** What an image's name says about the system inside. */
export function familyOf(image: string): ImageFamily {
  const name = image.toLowerCase().replace(/^(docker\.io\/)?(library\/)?/, "");
  return FAMILIES.find(([, pattern]) => pattern.test(name))?.[0] ?? "unknown";
}

/** The shell that `/bin/sh` is on such a system. */
export function asSystemShell(shell: Shell, family: ImageFamily): Shell {
  if (shell.dialect !== "sh") return shell;
  if (family === "busybox") return { ...shell, dialect: "ash" };
  if (family === "red-hat") return { ...shell, dialect: "bash", options: { ...shell.options, inheritErrexit: "on" } };
  if (family === "old-debian") return shell;
  return family === "debian" ? { ...shell, mayHavePipefail: true } : { ...shell, atLeast: true };
}

/** For hosts that take bash when the image has it, and `sh` otherwise. */
export function bashIfPresent(image: string): Pick<Shell, "dialect" | "atLeast"> {
  const family = familyOf(image);
  if (family === "busybox") return { dialect: "ash", atLeast: true };
  return family === "unknown" ? { dialect: "sh", atLeast: true } : { dialect: "bash" };
}
