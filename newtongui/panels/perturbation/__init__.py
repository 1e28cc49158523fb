"""The Perturbation study: what stated uncertainties (``stated``) and the sliders' moves do to the results."""
