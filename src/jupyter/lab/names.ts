// Names that the extension shares with the kit. It imports no more, since every page of JupyterLab loads it.
export const EXTENSION_NAME = "coopcache-figures";
export const PLOTLY = "application/vnd.plotly.v1+json";
export const PLOTLY_FILE = "plotly.min.js";
