# The simulations of Navarro Aquino (2018) under its own protocol: 20 ns for a liquid with its vapour,
# 40 ns for two liquids. The temperatures are ours. It needs a cluster: about 5,100 core-hours.
#   tensiomd run campaigns/thesis.yaml --profile slurm --site site.yaml
version: 1
protocol: reference

systems:
  hexane: &trappe
    liquids: [hexane]
    forcefields: [trappe-ua]
    temperatures_K: [298.15, 323.15, 348.15, 373.15]
  heptane: {<<: *trappe, liquids: [heptane]}
  octane: {<<: *trappe, liquids: [octane]}
  benzene: {<<: *trappe, liquids: [benzene]}
  1-butanol: {<<: *trappe, liquids: [1-butanol], forcefields: [opls-ua]}
  1-hexanol: {<<: *trappe, liquids: [1-hexanol], forcefields: [opls-ua]}

  water-hexane-tip4p: &tip4p
    liquids: [water, hexane]
    forcefields: [tip4p, trappe-ua]
    temperatures_K: [283.15, 298.15, 313.15, 323.15]
  water-heptane-tip4p: {<<: *tip4p, liquids: [water, heptane]}
  water-octane-tip4p: {<<: *tip4p, liquids: [water, octane]}

  water-hexane: &spce {<<: *tip4p, forcefields: [spce, opls-ua]}
  water-heptane: {<<: *spce, liquids: [water, heptane]}
  water-octane: {<<: *spce, liquids: [water, octane]}
  water-benzene: {<<: *spce, liquids: [water, benzene]}
  water-1-butanol: {<<: *spce, liquids: [water, 1-butanol]}
  water-1-hexanol: {<<: *spce, liquids: [water, 1-hexanol]}

  water-hexane-25-butanol: &coated {<<: *spce, temperatures_K: [298.15], interface: {1-butanol: 25}}
  water-benzene-25-butanol: {<<: *coated, liquids: [water, benzene]}
