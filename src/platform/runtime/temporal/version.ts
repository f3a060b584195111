/** The release of the Temporal CLI that Orgline installs. */
export const TEMPORAL_VERSION = "1.9.1";

/** conda-forge's build is older. Each of the two opens the other's workflow histories. */
export const CONDA_TEMPORAL_VERSION = "1.7.0";
