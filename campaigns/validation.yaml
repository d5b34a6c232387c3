# How well each model does, and whether the claims of Navarro Aquino (2018) hold.
#   tensiomd run campaigns/validation.yaml --out validation
version: 1
# The physics of the thesis, unless a system says otherwise.
dispersion: cutoff
mixing_rule: lorentz-berthelot
target_error_mN_m: 0.5
max_production_ns: 40

systems:
  hexane: &trappe
    liquids: [hexane]
    forcefields: [trappe-ua]
    temperatures_K: [298.15, 323.15, 348.15]
  heptane: {<<: *trappe, liquids: [heptane]}
  octane: {<<: *trappe, liquids: [octane]}
  benzene: {<<: *trappe, liquids: [benzene]}
  1-butanol: &opls {<<: *trappe, liquids: [1-butanol], forcefields: [opls-ua]}
  1-hexanol: {<<: *opls, liquids: [1-hexanol]}
  hexane-opls: {<<: *opls, liquids: [hexane], temperatures_K: [298.15]}

  water-heptane: &two-liquids
    liquids: [water, heptane]
    forcefields: [spce, opls-ua]
    temperatures_K: [298.15]
    target_error_mN_m: 1
  water-hexane: {<<: *two-liquids, liquids: [water, hexane], temperatures_K: [283.15, 298.15, 323.15]}
  water-octane: {<<: *two-liquids, liquids: [water, octane]}
  water-benzene: {<<: *two-liquids, liquids: [water, benzene]}
  water-hexane-tip4p: {<<: *two-liquids, liquids: [water, hexane], forcefields: [tip4p, trappe-ua]}

  water-1-butanol: &alcohol {<<: *two-liquids, liquids: [water, 1-butanol], max_core_hours: 2}
  water-1-hexanol: {<<: *alcohol, liquids: [water, 1-hexanol], temperatures_K: [298.15, 323.15, 348.15]}

  # The thesis has 25 molecules on 36 nm², which is 9 on this box's 12.96 nm².
  water-hexane-butanol: &covered
    <<: *two-liquids
    liquids: [water, hexane]
    interface: {1-butanol: 9}
    box: {side_nm: 3.6}
  water-hexane-4x-butanol: {<<: *covered, interface: {1-butanol: 36}}
  water-benzene-butanol: {<<: *covered, liquids: [water, benzene]}

  # What a user gets by default.
  hexane-full: &full
    liquids: [hexane]
    forcefields: [trappe-ua]
    temperatures_K: [298.15]
    dispersion: full
    mixing_rule: null
  heptane-full: {<<: *full, liquids: [heptane]}
  octane-full: {<<: *full, liquids: [octane]}
  benzene-full: {<<: *full, liquids: [benzene]}
  1-butanol-full: {<<: *full, liquids: [1-butanol], forcefields: [opls-ua]}
  1-hexanol-full: {<<: *full, liquids: [1-hexanol], forcefields: [opls-ua], max_production_ns: 80}
  hexane-opls-full: {<<: *full, forcefields: [opls-ua]}
  spce-full: {<<: *full, liquids: [water], forcefields: [spce], target_error_mN_m: 1}
  tip4p-full: {<<: *full, liquids: [water], forcefields: [tip4p], target_error_mN_m: 1}
  water-hexane-full: {<<: *full, liquids: [water, hexane], forcefields: [spce, opls-ua], target_error_mN_m: 1}
