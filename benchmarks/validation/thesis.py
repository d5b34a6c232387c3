"""What Navarro Aquino (MSc thesis, UNAM, 2018) prints. Nothing is tuned to these."""

# Table 4.2: a_i of c/d², by the power i.
SERIES = {
    "hexane": {-1: -0.065, 0: 2.854, 3: 1.358},
    "heptane": {-1: -0.087, 0: 3.854, 3: 2.315},
    "octane": {-2: -0.012, 0: 4.545, 3: 1.816},
    "benzene": {0: 2.351, 1: -2.567, 2: 6.178, 3: -5.829},
    "1-butanol": {-2: -0.00197, 0: 1.588, 1: -1.115},
    "1-hexanol": {0: 2.454, 1: 0.451, 2: -5.319, 3: 6.347},
    "water": {-3: -0.000195, 0: 0.335, 3: 0.179},
}
# Table 4.3: mole fractions of the organic in water, and of water in the organic.
SOLUBILITIES = {
    "hexane": (1.652e-6, 1.29e-4),
    "heptane": (1.228e-6, 4.19e-4),
    "octane": (8.645e-7, 2.05e-4),
    "benzene": (3.605e-5, 6.1e-3),
    "1-butanol": (0.0189, 0.507),
    "1-hexanol": (6.728e-4, 0.334),
}
# Table 4.4, with water.
L12 = {
    "hexane": 0.4343,
    "heptane": 0.4081,
    "octane": 0.3936,
    "benzene": 0.3807,
    "1-butanol": 0.3410,
    "1-hexanol": 0.3336,
}
# Table 4.5: the tension in mN/m and the width in nm, by our name for the system.
INTERFACES = {
    "water-hexane": (48.89, 0.97),
    "water-hexane-butanol": (20.51, 1.43),
    "water-benzene": (33.81, 0.47),
    "water-benzene-butanol": (24.25, 0.94),
}
