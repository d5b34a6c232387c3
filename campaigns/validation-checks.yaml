# Why some results of validation.yaml are as they are. docs/validation.md has the findings.
#   tensiomd run campaigns/validation-checks.yaml
version: 1
definitions: [definitions/all-atom-benzene.yaml]
methods: [md]

systems:
  water-all-atom-benzene:
    liquids: [water, all-atom benzene]
    forcefields: [spce, opls-aa-benzene]
    temperatures_K: [298.15]
    target_error_mN_m: 2

  # The thesis's area. A width needs far less sampling than a tension.
  water-hexane-wide:
    liquids: [water, hexane]
    forcefields: [spce, opls-ua]
    temperatures_K: [298.15]
    dispersion: cutoff
    mixing_rule: lorentz-berthelot
    box: {side_nm: 6}
    target_error_mN_m: 3

  # Two, three and four layers, for the table in docs/simulation.md.
  1-hexanol-3.2nm: &layers
    liquids: [1-hexanol]
    forcefields: [opls-ua]
    temperatures_K: [348.15]
    dispersion: cutoff
    mixing_rule: lorentz-berthelot
    box: {thickness_nm: 3.2}
    max_core_hours: 0.35
  1-hexanol-3.6nm: {<<: *layers, box: {thickness_nm: 3.6}, max_core_hours: 0.3}
  1-hexanol-4.2nm: {<<: *layers, box: {thickness_nm: 4.2}, max_core_hours: 0.3}
  1-hexanol-6.4nm: {<<: *layers, box: {thickness_nm: 6.4}, max_core_hours: 0.2}
