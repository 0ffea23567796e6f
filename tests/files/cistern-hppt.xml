<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!-- The cistern of cistern.hpng, and beside it a barrel that drains by its own pressure from time 2 on. -->
<HPpT name="Cistern and barrel">
  <Places>
    <DiscretePlace id="pumping" initialTokens="1"/>
    <DiscretePlace id="plugged" initialTokens="1"/>
    <DiscretePlace id="loose" initialTokens="0"/>
    <DiscretePlace id="open" initialTokens="0"/>
    <FluidPlace id="cistern" initialFluid="4" boundary="12" groundarea="0"/>
    <FluidPlace id="barrel" initialFluid="9" boundary="10" groundarea="19.62"/>
  </Places>
  <Transitions>
    <FluidTransition id="well" nominalFlowRate="2.5"/>
    <FluidTransition id="hose" nominalFlowRate="1.5"/>
    <PressureTransition id="tap"/>
    <GeneralTransition id="stop">
      <Exp lambda="0.25"/>
    </GeneralTransition>
    <DeterministicTransition id="unplug" firingTime="2" priority="0" weight="1"/>
    <ImmediateTransition id="turn" priority="0" weight="1"/>
  </Transitions>
  <Arcs>
    <FluidOutputArc id="a1" from="well" to="cistern" weight="1" share="1" priority="0"/>
    <FluidInputArc id="a2" from="cistern" to="hose" weight="1" share="1" priority="0"/>
    <TestArc id="a3" from="pumping" to="well" weight="1"/>
    <DiscreteInputArc id="a4" from="pumping" to="stop" weight="1"/>
    <PressureInputArc id="a5" from="barrel" to="tap" crossSectionArea="0.5"/>
    <InhibitorArc id="a6" from="plugged" to="tap" weight="1"/>
    <DiscreteInputArc id="a7" from="plugged" to="unplug" weight="1"/>
    <DiscreteOutputArc id="a8" from="unplug" to="loose" weight="1"/>
    <DiscreteInputArc id="a9" from="loose" to="turn" weight="1"/>
    <DiscreteOutputArc id="a10" from="turn" to="open" weight="2"/>
  </Arcs>
</HPpT>
