"""Our figures beside the papers'. Each model's module lists its sweeps and its paper's figures."""
