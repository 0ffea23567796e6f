<?xml version="1.0" encoding="UTF-8"?>
<!-- The cistern of cistern.hpng. Its hose runs at a dynamic rate: 2 - 0.5. -->
<HPnG>
  <places>
    <discretePlace id="pumping" marking="1"/>
    <discretePlace id="Störung" marking="0"/>
    <continuousPlace id="cistern" level="4.0" capacity="12" infiniteCapacity="0" quantum="0.1"/>
    <continuousPlace id="garden" level="0" capacity="0" infiniteCapacity="1" quantum="0.1"/>
  </places>
  <transitions>
    <continuousTransition id="well" rate="2.5"/>
    <continuousTransition id="thirst" rate="2"/>
    <continuousTransition id="rain" rate="5.0E-1"/>
    <dynamicContinuousTransition id="hose">
      <pid coef="1">thirst</pid>
      <pid coef="-1">rain</pid>
    </dynamicContinuousTransition>
    <generalTransition id="stop" cdf="exp" policy="resume" priority="0" weight="1">
      <parameter name="lambda" value="0.25"/>
    </generalTransition>
  </transitions>
  <arcs>
    <continuousArc id="a1" fromNode="well" toNode="cistern" weight="1" priority="1" share="1"/>
    <continuousArc id="a2" fromNode="cistern" toNode="hose" weight="1" priority="1" share="1"/>
    <continuousArc id="a3" fromNode="hose" toNode="garden" weight="1" priority="1" share="1"/>
    <guardArc id="a4" fromNode="pumping" toNode="well" weight="1" isInhibitor="0"/>
    <discreteArc id="a5" fromNode="pumping" toNode="stop" weight="1.0E0"/>
    <discreteArc id="a6" fromNode="stop" toNode="Störung" weight="1.0E0"/>
  </arcs>
</HPnG>
