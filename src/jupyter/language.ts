/** What the kernel says of its language. JupyterLab writes it into a notebook that says otherwise. */
export const LANGUAGE_INFO = {
  name: "typescript",
  version: "5.0.4",
  mimetype: "text/typescript",
  file_extension: ".ts",
  // JupyterLab reads `mode`, and the classic notebook the other two.
  codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
};
