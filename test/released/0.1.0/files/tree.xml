<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Tank">
    <define-gate name="Overflow">
      <label>The tank overflows</label>
      <and>
        <gate name="NoShutOff"/>
        <basic-event name="DrainBlocked"/>
      </and>
    </define-gate>
    <define-gate name="NoShutOff">
      <or>
        <basic-event name="ValveStuck"/>
        <atleast min="2">
          <basic-event name="SensorA"/>
          <basic-event name="SensorB"/>
          <basic-event name="SensorC"/>
        </atleast>
      </or>
    </define-gate>
  </define-fault-tree>
  <define-CCF-group name="Sensors" model="beta-factor">
    <members>
      <basic-event name="SensorA"/>
      <basic-event name="SensorB"/>
      <basic-event name="SensorC"/>
    </members>
    <distribution><float value="0.02"/></distribution>
    <factor><float value="0.1"/></factor>
  </define-CCF-group>
  <model-data>
    <define-basic-event name="DrainBlocked"><float value="0.01"/></define-basic-event>
    <define-basic-event name="ValveStuck">
      <exponential><float value="2e-7"/><system-mission-time/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
