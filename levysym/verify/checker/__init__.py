"""One formula against one integral: the domain, the points, the verdict and the proof."""
