<?xml version="1.0" encoding="UTF-8"?>
<!-- The description of src/test/c/foreign/strict3.c -->
<fmiModelDescription fmiVersion="3.0" modelName="Strict" instantiationToken="strict3">
  <ModelExchange modelIdentifier="strict3" providesDirectionalDerivatives="true"/>
  <CoSimulation modelIdentifier="strict3" canGetAndSetFMUState="true" canHandleVariableCommunicationStepSize="true"
    hasEventMode="true" mightReturnEarlyFromDoStep="true"/>
  <TypeDefinitions>
    <Float64Type name="Position" unit="mm"/>
    <EnumerationType name="Colour"><Item name="red" value="0"/><Item name="blue" value="5000000000"/></EnumerationType>
  </TypeDefinitions>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent"/>
    <UInt64 name="n" valueReference="1" causality="structuralParameter" variability="fixed" start="2"/>
    <Float64 name="k" valueReference="2" causality="parameter" variability="fixed" start="1 4"><Dimension valueReference="1"/></Float64>
    <Float64 name="F" valueReference="3" causality="input" start="0"><Dimension valueReference="1"/></Float64>
    <Float64 name="x" valueReference="4" causality="output" initial="exact" start="0"><Dimension valueReference="1"/><Alias name="position"/></Float64>
    <Float64 name="v" valueReference="5" causality="output" initial="exact" start="0"><Dimension valueReference="1"/></Float64>
    <Float64 name="der(x)" valueReference="6" derivative="4"><Dimension valueReference="1"/></Float64>
    <Float64 name="der(v)" valueReference="7" derivative="5"><Dimension valueReference="1"/></Float64>
    <Int32 name="ticks" valueReference="8" causality="output"/>
    <Int32 name="edges" valueReference="9" causality="output"/>
    <Float64 name="end" valueReference="10" causality="parameter" variability="fixed" start="1e9"/>
    <String name="labels" valueReference="11" causality="parameter" variability="fixed">
      <Dimension start="2"/><Start value="abc"/><Start value="d"/>
    </String>
    <Int32 name="letters" valueReference="12" causality="output"/>
    <Float32 name="inFloat32" valueReference="20" causality="input" variability="discrete" start="0"/>
    <Float32 name="outFloat32" valueReference="21" causality="output" variability="discrete"/>
    <Int8 name="inInt8" valueReference="22" causality="input" start="0"/>
    <Int8 name="outInt8" valueReference="23" causality="output"/>
    <UInt8 name="inUInt8" valueReference="24" causality="input" start="0"/>
    <UInt8 name="outUInt8" valueReference="25" causality="output"/>
    <Int16 name="inInt16" valueReference="26" causality="input" start="0"/>
    <Int16 name="outInt16" valueReference="27" causality="output"/>
    <UInt16 name="inUInt16" valueReference="28" causality="input" start="0"/>
    <UInt16 name="outUInt16" valueReference="29" causality="output"/>
    <Int32 name="inInt32" valueReference="30" causality="input" start="0"/>
    <Int32 name="outInt32" valueReference="31" causality="output"/>
    <UInt32 name="inUInt32" valueReference="32" causality="input" start="0"/>
    <UInt32 name="outUInt32" valueReference="33" causality="output"/>
    <Int64 name="inInt64" valueReference="34" causality="input" start="0"/>
    <Int64 name="outInt64" valueReference="35" causality="output"/>
    <UInt64 name="inUInt64" valueReference="36" causality="input" start="0"/>
    <UInt64 name="outUInt64" valueReference="37" causality="output"/>
    <Boolean name="inBoolean" valueReference="38" causality="input" start="0"/>
    <Boolean name="outBoolean" valueReference="39" causality="output"/>
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="4" dependencies=""/>
    <Output valueReference="5" dependencies=""/>
    <ContinuousStateDerivative valueReference="6"/>
    <ContinuousStateDerivative valueReference="7"/>
  </ModelStructure>
</fmiModelDescription>
