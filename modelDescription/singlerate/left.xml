<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="left" guid="{edad5bb2-bc2d-3ab2-97c5-edff4c94f34f}" description="Mass-spring-damper chain of 25 masses" generationTool="Portsplit 0.1.0" variableNamingConvention="structured" numberOfEventIndicators="0">
  <ModelExchange modelIdentifier="left" completedIntegratorStepNotNeeded="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="left_fmu.c"/>
    </SourceFiles>
  </ModelExchange>
  <CoSimulation modelIdentifier="left" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="left_fmu.c"/>
    </SourceFiles>
  </CoSimulation>
  <UnitDefinitions>
    <Unit name="1/s">
      <BaseUnit s="-1"/>
    </Unit>
    <Unit name="J">
      <BaseUnit kg="1" m="2" s="-2"/>
    </Unit>
    <Unit name="N">
      <BaseUnit kg="1" m="1" s="-2"/>
    </Unit>
    <Unit name="N.s">
      <BaseUnit kg="1" m="1" s="-1"/>
    </Unit>
    <Unit name="N.s/m">
      <BaseUnit kg="1" s="-1"/>
    </Unit>
    <Unit name="N/m">
      <BaseUnit kg="1" s="-2"/>
    </Unit>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
    </Unit>
    <Unit name="kg">
      <BaseUnit kg="1"/>
    </Unit>
    <Unit name="m">
      <BaseUnit m="1"/>
    </Unit>
    <Unit name="m/s">
      <BaseUnit m="1" s="-1"/>
    </Unit>
    <Unit name="s">
      <BaseUnit s="1"/>
    </Unit>
  </UnitDefinitions>
  <LogCategories>
    <Category name="logStatusError" description="Errors; these are always logged"/>
    <Category name="logCalls" description="Every FMI call"/>
    <Category name="logAll" description="Everything"/>
  </LogCategories>
  <DefaultExperiment startTime="0.0" stopTime="2.0" tolerance="1.0E-8" stepSize="5.0E-4"/>
  <VendorAnnotations>
    <Tool name="Portsplit">
      <PortContract version="2" states="51">
        <Port name="head">
          <Kick state="p[1]" gain="1.0"/>
          <Position variable="q[1]" gain="1.0"/>
        </Port>
        <Port name="tail">
          <Kick state="p[25]" gain="1.0"/>
          <Position variable="q[25]" gain="1.0"/>
        </Port>
        <Port name="spring">
          <Kick state="stretch" gain="1.0"/>
          <Position variable="stretch" gain="1.0"/>
        </Port>
      </PortContract>
    </Tool>
  </VendorAnnotations>
  <ModelVariables>
    <ScalarVariable name="head.u" valueReference="500000000" description="Input of port head, held over a step" causality="input">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.y" valueReference="600000000" description="Output of port head; u times y is the power that flows in" causality="output">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.u" valueReference="500000001" description="Input of port tail, held over a step" causality="input">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.y" valueReference="600000001" description="Output of port tail; u times y is the power that flows in" causality="output">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="spring.u" valueReference="500000002" description="Input of port spring, held over a step" causality="input">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.y" valueReference="600000002" description="Output of port spring; u times y is the power that flows in" causality="output">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="energy" valueReference="0" description="Energy stored now" causality="output">
      <Real unit="J"/>
    </ScalarVariable>
    <ScalarVariable name="supplied" valueReference="1" description="Energy taken in through the ports since the start" causality="output" initial="exact">
      <Real unit="J" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="dissipated" valueReference="2" description="Energy lost since the start" causality="output" initial="exact">
      <Real unit="J" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="mass" valueReference="200000000" description="Mass; greater than 0" causality="parameter" variability="fixed">
      <Real unit="kg" min="0" start="0.3"/>
    </ScalarVariable>
    <ScalarVariable name="stiffness" valueReference="200000001" description="Spring constant; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="damping" valueReference="200000002" description="Constant of the damper to the ground; not negative" causality="parameter" variability="fixed">
      <Real unit="N.s/m" min="0" start="0.1"/>
    </ScalarVariable>
    <ScalarVariable name="couplingStiffness" valueReference="200000003" description="Constant of the spring at port spring; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="50.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[1]" valueReference="300000000" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[1]" valueReference="300000001" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[2]" valueReference="300000002" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[2]" valueReference="300000003" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[3]" valueReference="300000004" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[3]" valueReference="300000005" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.1"/>
    </ScalarVariable>
    <ScalarVariable name="p[4]" valueReference="300000006" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[4]" valueReference="300000007" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[5]" valueReference="300000008" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[5]" valueReference="300000009" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[6]" valueReference="300000010" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[6]" valueReference="300000011" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[7]" valueReference="300000012" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[7]" valueReference="300000013" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[8]" valueReference="300000014" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[8]" valueReference="300000015" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[9]" valueReference="300000016" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[9]" valueReference="300000017" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[10]" valueReference="300000018" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[10]" valueReference="300000019" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[11]" valueReference="300000020" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[11]" valueReference="300000021" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[12]" valueReference="300000022" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[12]" valueReference="300000023" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[13]" valueReference="300000024" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[13]" valueReference="300000025" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[14]" valueReference="300000026" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[14]" valueReference="300000027" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[15]" valueReference="300000028" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[15]" valueReference="300000029" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[16]" valueReference="300000030" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[16]" valueReference="300000031" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[17]" valueReference="300000032" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[17]" valueReference="300000033" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[18]" valueReference="300000034" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[18]" valueReference="300000035" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[19]" valueReference="300000036" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[19]" valueReference="300000037" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[20]" valueReference="300000038" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[20]" valueReference="300000039" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[21]" valueReference="300000040" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[21]" valueReference="300000041" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[22]" valueReference="300000042" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[22]" valueReference="300000043" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[23]" valueReference="300000044" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[23]" valueReference="300000045" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[24]" valueReference="300000046" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[24]" valueReference="300000047" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[25]" valueReference="300000048" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[25]" valueReference="300000049" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="stretch" valueReference="300000050" description="Stretch of the spring" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.impulse" valueReference="700000000" description="Impulse at the start of each step; leave at 0 unless the master splits" causality="input">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.mean" valueReference="800000000" description="Mean of y over the last step" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.a" valueReference="900000000" description="Mean of y over a step of length horizon, if u were 0">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.M[1]" valueReference="1000000000" description="Change of y per impulse on port head" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Z[1]" valueReference="1100000000" description="Change of that mean per input on port head" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.M[2]" valueReference="1000000003" description="Change of y per impulse on port tail" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Z[2]" valueReference="1100000003" description="Change of that mean per input on port tail" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.M[3]" valueReference="1000000006" description="Change of y per impulse on port spring" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Z[3]" valueReference="1100000006" description="Change of that mean per input on port spring" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.impulse" valueReference="700000001" description="Impulse at the start of each step; leave at 0 unless the master splits" causality="input">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.mean" valueReference="800000001" description="Mean of y over the last step" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.a" valueReference="900000001" description="Mean of y over a step of length horizon, if u were 0">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.M[1]" valueReference="1000000001" description="Change of y per impulse on port head" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Z[1]" valueReference="1100000001" description="Change of that mean per input on port head" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.M[2]" valueReference="1000000004" description="Change of y per impulse on port tail" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Z[2]" valueReference="1100000004" description="Change of that mean per input on port tail" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.M[3]" valueReference="1000000007" description="Change of y per impulse on port spring" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Z[3]" valueReference="1100000007" description="Change of that mean per input on port spring" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.impulse" valueReference="700000002" description="Impulse at the start of each step; leave at 0 unless the master splits" causality="input">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.mean" valueReference="800000002" description="Mean of y over the last step" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.a" valueReference="900000002" description="Mean of y over a step of length horizon, if u were 0">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.M[1]" valueReference="1000000002" description="Change of y per impulse on port head" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Z[1]" valueReference="1100000002" description="Change of that mean per input on port head" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.M[2]" valueReference="1000000005" description="Change of y per impulse on port tail" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Z[2]" valueReference="1100000005" description="Change of that mean per input on port tail" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.M[3]" valueReference="1000000008" description="Change of y per impulse on port spring" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Z[3]" valueReference="1100000008" description="Change of that mean per input on port spring" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="horizon" valueReference="100000000" description="Length of the step after the next one, for a and Z; leave at 0 unless the master needs them" causality="input">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="advances" valueReference="100000001" description="Number of equal advances in each step; leave at 1 unless the master splits" causality="input">
      <Real start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[1])" valueReference="400000000" description="Rate of change of p[1]">
      <Real unit="N" derivative="14"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[1])" valueReference="400000001" description="Rate of change of q[1]">
      <Real unit="m/s" derivative="15"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[2])" valueReference="400000002" description="Rate of change of p[2]">
      <Real unit="N" derivative="16"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[2])" valueReference="400000003" description="Rate of change of q[2]">
      <Real unit="m/s" derivative="17"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[3])" valueReference="400000004" description="Rate of change of p[3]">
      <Real unit="N" derivative="18"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[3])" valueReference="400000005" description="Rate of change of q[3]">
      <Real unit="m/s" derivative="19"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[4])" valueReference="400000006" description="Rate of change of p[4]">
      <Real unit="N" derivative="20"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[4])" valueReference="400000007" description="Rate of change of q[4]">
      <Real unit="m/s" derivative="21"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[5])" valueReference="400000008" description="Rate of change of p[5]">
      <Real unit="N" derivative="22"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[5])" valueReference="400000009" description="Rate of change of q[5]">
      <Real unit="m/s" derivative="23"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[6])" valueReference="400000010" description="Rate of change of p[6]">
      <Real unit="N" derivative="24"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[6])" valueReference="400000011" description="Rate of change of q[6]">
      <Real unit="m/s" derivative="25"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[7])" valueReference="400000012" description="Rate of change of p[7]">
      <Real unit="N" derivative="26"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[7])" valueReference="400000013" description="Rate of change of q[7]">
      <Real unit="m/s" derivative="27"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[8])" valueReference="400000014" description="Rate of change of p[8]">
      <Real unit="N" derivative="28"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[8])" valueReference="400000015" description="Rate of change of q[8]">
      <Real unit="m/s" derivative="29"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[9])" valueReference="400000016" description="Rate of change of p[9]">
      <Real unit="N" derivative="30"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[9])" valueReference="400000017" description="Rate of change of q[9]">
      <Real unit="m/s" derivative="31"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[10])" valueReference="400000018" description="Rate of change of p[10]">
      <Real unit="N" derivative="32"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[10])" valueReference="400000019" description="Rate of change of q[10]">
      <Real unit="m/s" derivative="33"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[11])" valueReference="400000020" description="Rate of change of p[11]">
      <Real unit="N" derivative="34"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[11])" valueReference="400000021" description="Rate of change of q[11]">
      <Real unit="m/s" derivative="35"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[12])" valueReference="400000022" description="Rate of change of p[12]">
      <Real unit="N" derivative="36"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[12])" valueReference="400000023" description="Rate of change of q[12]">
      <Real unit="m/s" derivative="37"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[13])" valueReference="400000024" description="Rate of change of p[13]">
      <Real unit="N" derivative="38"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[13])" valueReference="400000025" description="Rate of change of q[13]">
      <Real unit="m/s" derivative="39"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[14])" valueReference="400000026" description="Rate of change of p[14]">
      <Real unit="N" derivative="40"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[14])" valueReference="400000027" description="Rate of change of q[14]">
      <Real unit="m/s" derivative="41"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[15])" valueReference="400000028" description="Rate of change of p[15]">
      <Real unit="N" derivative="42"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[15])" valueReference="400000029" description="Rate of change of q[15]">
      <Real unit="m/s" derivative="43"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[16])" valueReference="400000030" description="Rate of change of p[16]">
      <Real unit="N" derivative="44"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[16])" valueReference="400000031" description="Rate of change of q[16]">
      <Real unit="m/s" derivative="45"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[17])" valueReference="400000032" description="Rate of change of p[17]">
      <Real unit="N" derivative="46"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[17])" valueReference="400000033" description="Rate of change of q[17]">
      <Real unit="m/s" derivative="47"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[18])" valueReference="400000034" description="Rate of change of p[18]">
      <Real unit="N" derivative="48"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[18])" valueReference="400000035" description="Rate of change of q[18]">
      <Real unit="m/s" derivative="49"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[19])" valueReference="400000036" description="Rate of change of p[19]">
      <Real unit="N" derivative="50"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[19])" valueReference="400000037" description="Rate of change of q[19]">
      <Real unit="m/s" derivative="51"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[20])" valueReference="400000038" description="Rate of change of p[20]">
      <Real unit="N" derivative="52"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[20])" valueReference="400000039" description="Rate of change of q[20]">
      <Real unit="m/s" derivative="53"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[21])" valueReference="400000040" description="Rate of change of p[21]">
      <Real unit="N" derivative="54"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[21])" valueReference="400000041" description="Rate of change of q[21]">
      <Real unit="m/s" derivative="55"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[22])" valueReference="400000042" description="Rate of change of p[22]">
      <Real unit="N" derivative="56"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[22])" valueReference="400000043" description="Rate of change of q[22]">
      <Real unit="m/s" derivative="57"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[23])" valueReference="400000044" description="Rate of change of p[23]">
      <Real unit="N" derivative="58"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[23])" valueReference="400000045" description="Rate of change of q[23]">
      <Real unit="m/s" derivative="59"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[24])" valueReference="400000046" description="Rate of change of p[24]">
      <Real unit="N" derivative="60"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[24])" valueReference="400000047" description="Rate of change of q[24]">
      <Real unit="m/s" derivative="61"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[25])" valueReference="400000048" description="Rate of change of p[25]">
      <Real unit="N" derivative="62"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[25])" valueReference="400000049" description="Rate of change of q[25]">
      <Real unit="m/s" derivative="63"/>
    </ScalarVariable>
    <ScalarVariable name="der(stretch)" valueReference="400000050" description="Rate of change of stretch">
      <Real unit="m/s" derivative="64"/>
    </ScalarVariable>
    <ScalarVariable name="der(supplied)" valueReference="400000051" description="Rate of change of supplied">
      <Real unit="W" derivative="8"/>
    </ScalarVariable>
    <ScalarVariable name="der(dissipated)" valueReference="400000052" description="Rate of change of dissipated">
      <Real unit="W" derivative="9"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[1]" valueReference="1600000000" description="Start value of p[1]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[1]" valueReference="1600000001" description="Start value of q[1]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[2]" valueReference="1600000002" description="Start value of p[2]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[2]" valueReference="1600000003" description="Start value of q[2]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[3]" valueReference="1600000004" description="Start value of p[3]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[3]" valueReference="1600000005" description="Start value of q[3]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.1"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[4]" valueReference="1600000006" description="Start value of p[4]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[4]" valueReference="1600000007" description="Start value of q[4]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[5]" valueReference="1600000008" description="Start value of p[5]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[5]" valueReference="1600000009" description="Start value of q[5]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[6]" valueReference="1600000010" description="Start value of p[6]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[6]" valueReference="1600000011" description="Start value of q[6]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[7]" valueReference="1600000012" description="Start value of p[7]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[7]" valueReference="1600000013" description="Start value of q[7]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[8]" valueReference="1600000014" description="Start value of p[8]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[8]" valueReference="1600000015" description="Start value of q[8]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[9]" valueReference="1600000016" description="Start value of p[9]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[9]" valueReference="1600000017" description="Start value of q[9]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[10]" valueReference="1600000018" description="Start value of p[10]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[10]" valueReference="1600000019" description="Start value of q[10]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[11]" valueReference="1600000020" description="Start value of p[11]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[11]" valueReference="1600000021" description="Start value of q[11]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[12]" valueReference="1600000022" description="Start value of p[12]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[12]" valueReference="1600000023" description="Start value of q[12]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[13]" valueReference="1600000024" description="Start value of p[13]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[13]" valueReference="1600000025" description="Start value of q[13]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[14]" valueReference="1600000026" description="Start value of p[14]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[14]" valueReference="1600000027" description="Start value of q[14]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[15]" valueReference="1600000028" description="Start value of p[15]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[15]" valueReference="1600000029" description="Start value of q[15]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[16]" valueReference="1600000030" description="Start value of p[16]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[16]" valueReference="1600000031" description="Start value of q[16]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[17]" valueReference="1600000032" description="Start value of p[17]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[17]" valueReference="1600000033" description="Start value of q[17]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[18]" valueReference="1600000034" description="Start value of p[18]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[18]" valueReference="1600000035" description="Start value of q[18]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[19]" valueReference="1600000036" description="Start value of p[19]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[19]" valueReference="1600000037" description="Start value of q[19]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[20]" valueReference="1600000038" description="Start value of p[20]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[20]" valueReference="1600000039" description="Start value of q[20]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[21]" valueReference="1600000040" description="Start value of p[21]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[21]" valueReference="1600000041" description="Start value of q[21]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[22]" valueReference="1600000042" description="Start value of p[22]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[22]" valueReference="1600000043" description="Start value of q[22]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[23]" valueReference="1600000044" description="Start value of p[23]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[23]" valueReference="1600000045" description="Start value of q[23]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[24]" valueReference="1600000046" description="Start value of p[24]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[24]" valueReference="1600000047" description="Start value of q[24]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[25]" valueReference="1600000048" description="Start value of p[25]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[25]" valueReference="1600000049" description="Start value of q[25]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.stretch" valueReference="1600000050" description="Start value of stretch" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="moments" valueReference="1700000000" description="Number of moments that the ports exchange; leave at 0 unless the master couples by moments" causality="parameter" variability="tunable">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="gaussSteps" valueReference="1700000001" description="Gauss steps in an advance by the horizon, if not substeps; leave at 0 unless the master couples by moments" causality="parameter" variability="tunable">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="rehearse" valueReference="1700000002" description="1 for a step that only takes up horizon and gaussSteps; leave at 0 unless the master couples by moments" causality="parameter" variability="tunable">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="rate" valueReference="1700000003" description="Bound on the energy norm of (J - R) Q" variability="fixed">
      <Real unit="1/s"/>
    </ScalarVariable>
    <ScalarVariable name="exactFlow" valueReference="1700000004" description="1 if an advance with moments is exact" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="stepError" valueReference="1700000005" description="Bound on the energy norm of the next advance's error" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[1]" valueReference="1800000000" description="Moments added to u" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[2]" valueReference="1800000003" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[3]" valueReference="1800000006" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[4]" valueReference="1800000009" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[5]" valueReference="1800000012" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[6]" valueReference="1800000015" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[7]" valueReference="1800000018" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[8]" valueReference="1800000021" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[1]" valueReference="1900000000" description="Moments of y over the horizon, if u were 0" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[2]" valueReference="1900000003" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[3]" valueReference="1900000006" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[4]" valueReference="1900000009" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[5]" valueReference="1900000012" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[6]" valueReference="1900000015" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[7]" valueReference="1900000018" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[8]" valueReference="1900000021" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[1]" valueReference="2000000000" description="Moments of y from rest, under uMoment" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[2]" valueReference="2000000003" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[3]" valueReference="2000000006" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[4]" valueReference="2000000009" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[5]" valueReference="2000000012" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[6]" valueReference="2000000015" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[7]" valueReference="2000000018" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[8]" valueReference="2000000021" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[1]" valueReference="2100000000" description="Gradient by uMoment of the energy that it leaves from rest" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[2]" valueReference="2100000003" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[3]" valueReference="2100000006" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[4]" valueReference="2100000009" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[5]" valueReference="2100000012" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[6]" valueReference="2100000015" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[7]" valueReference="2100000018" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[8]" valueReference="2100000021" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[1]" valueReference="1800000001" description="Moments added to u" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[2]" valueReference="1800000004" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[3]" valueReference="1800000007" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[4]" valueReference="1800000010" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[5]" valueReference="1800000013" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[6]" valueReference="1800000016" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[7]" valueReference="1800000019" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[8]" valueReference="1800000022" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[1]" valueReference="1900000001" description="Moments of y over the horizon, if u were 0" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[2]" valueReference="1900000004" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[3]" valueReference="1900000007" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[4]" valueReference="1900000010" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[5]" valueReference="1900000013" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[6]" valueReference="1900000016" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[7]" valueReference="1900000019" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[8]" valueReference="1900000022" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[1]" valueReference="2000000001" description="Moments of y from rest, under uMoment" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[2]" valueReference="2000000004" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[3]" valueReference="2000000007" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[4]" valueReference="2000000010" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[5]" valueReference="2000000013" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[6]" valueReference="2000000016" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[7]" valueReference="2000000019" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[8]" valueReference="2000000022" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[1]" valueReference="2100000001" description="Gradient by uMoment of the energy that it leaves from rest" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[2]" valueReference="2100000004" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[3]" valueReference="2100000007" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[4]" valueReference="2100000010" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[5]" valueReference="2100000013" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[6]" valueReference="2100000016" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[7]" valueReference="2100000019" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[8]" valueReference="2100000022" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[1]" valueReference="1800000002" description="Moments added to u" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[2]" valueReference="1800000005" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[3]" valueReference="1800000008" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[4]" valueReference="1800000011" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[5]" valueReference="1800000014" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[6]" valueReference="1800000017" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[7]" valueReference="1800000020" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.uMoment[8]" valueReference="1800000023" causality="parameter" variability="tunable">
      <Real unit="m/s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[1]" valueReference="1900000002" description="Moments of y over the horizon, if u were 0" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[2]" valueReference="1900000005" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[3]" valueReference="1900000008" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[4]" valueReference="1900000011" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[5]" valueReference="1900000014" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[6]" valueReference="1900000017" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[7]" valueReference="1900000020" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.aMoment[8]" valueReference="1900000023" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[1]" valueReference="2000000002" description="Moments of y from rest, under uMoment" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[2]" valueReference="2000000005" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[3]" valueReference="2000000008" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[4]" valueReference="2000000011" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[5]" valueReference="2000000014" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[6]" valueReference="2000000017" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[7]" valueReference="2000000020" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Zu[8]" valueReference="2000000023" variability="discrete">
      <Real unit="N"/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[1]" valueReference="2100000002" description="Gradient by uMoment of the energy that it leaves from rest" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[2]" valueReference="2100000005" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[3]" valueReference="2100000008" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[4]" valueReference="2100000011" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[5]" valueReference="2100000014" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[6]" valueReference="2100000017" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[7]" valueReference="2100000020" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="spring.Wu[8]" valueReference="2100000023" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="substeps" valueReference="0" description="Implicit midpoint steps in each advance" causality="parameter" variability="fixed">
      <Integer min="1" max="1000000" start="1"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="2" dependencies="14"/>
      <Unknown index="4" dependencies="62"/>
      <Unknown index="6" dependencies="64"/>
      <Unknown index="7" dependencies="14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64"/>
      <Unknown index="8" dependencies="8"/>
      <Unknown index="9" dependencies="9"/>
      <Unknown index="14" dependencies="14"/>
      <Unknown index="15" dependencies="15"/>
      <Unknown index="16" dependencies="16"/>
      <Unknown index="17" dependencies="17"/>
      <Unknown index="18" dependencies="18"/>
      <Unknown index="19" dependencies="19"/>
      <Unknown index="20" dependencies="20"/>
      <Unknown index="21" dependencies="21"/>
      <Unknown index="22" dependencies="22"/>
      <Unknown index="23" dependencies="23"/>
      <Unknown index="24" dependencies="24"/>
      <Unknown index="25" dependencies="25"/>
      <Unknown index="26" dependencies="26"/>
      <Unknown index="27" dependencies="27"/>
      <Unknown index="28" dependencies="28"/>
      <Unknown index="29" dependencies="29"/>
      <Unknown index="30" dependencies="30"/>
      <Unknown index="31" dependencies="31"/>
      <Unknown index="32" dependencies="32"/>
      <Unknown index="33" dependencies="33"/>
      <Unknown index="34" dependencies="34"/>
      <Unknown index="35" dependencies="35"/>
      <Unknown index="36" dependencies="36"/>
      <Unknown index="37" dependencies="37"/>
      <Unknown index="38" dependencies="38"/>
      <Unknown index="39" dependencies="39"/>
      <Unknown index="40" dependencies="40"/>
      <Unknown index="41" dependencies="41"/>
      <Unknown index="42" dependencies="42"/>
      <Unknown index="43" dependencies="43"/>
      <Unknown index="44" dependencies="44"/>
      <Unknown index="45" dependencies="45"/>
      <Unknown index="46" dependencies="46"/>
      <Unknown index="47" dependencies="47"/>
      <Unknown index="48" dependencies="48"/>
      <Unknown index="49" dependencies="49"/>
      <Unknown index="50" dependencies="50"/>
      <Unknown index="51" dependencies="51"/>
      <Unknown index="52" dependencies="52"/>
      <Unknown index="53" dependencies="53"/>
      <Unknown index="54" dependencies="54"/>
      <Unknown index="55" dependencies="55"/>
      <Unknown index="56" dependencies="56"/>
      <Unknown index="57" dependencies="57"/>
      <Unknown index="58" dependencies="58"/>
      <Unknown index="59" dependencies="59"/>
      <Unknown index="60" dependencies="60"/>
      <Unknown index="61" dependencies="61"/>
      <Unknown index="62" dependencies="62"/>
      <Unknown index="63" dependencies="63"/>
      <Unknown index="64" dependencies="64"/>
    </Outputs>
    <Derivatives>
      <Unknown index="94" dependencies="1 14 15 17 64"/>
      <Unknown index="95" dependencies="14"/>
      <Unknown index="96" dependencies="15 16 17 19"/>
      <Unknown index="97" dependencies="16"/>
      <Unknown index="98" dependencies="17 18 19 21"/>
      <Unknown index="99" dependencies="18"/>
      <Unknown index="100" dependencies="19 20 21 23"/>
      <Unknown index="101" dependencies="20"/>
      <Unknown index="102" dependencies="21 22 23 25"/>
      <Unknown index="103" dependencies="22"/>
      <Unknown index="104" dependencies="23 24 25 27"/>
      <Unknown index="105" dependencies="24"/>
      <Unknown index="106" dependencies="25 26 27 29"/>
      <Unknown index="107" dependencies="26"/>
      <Unknown index="108" dependencies="27 28 29 31"/>
      <Unknown index="109" dependencies="28"/>
      <Unknown index="110" dependencies="29 30 31 33"/>
      <Unknown index="111" dependencies="30"/>
      <Unknown index="112" dependencies="31 32 33 35"/>
      <Unknown index="113" dependencies="32"/>
      <Unknown index="114" dependencies="33 34 35 37"/>
      <Unknown index="115" dependencies="34"/>
      <Unknown index="116" dependencies="35 36 37 39"/>
      <Unknown index="117" dependencies="36"/>
      <Unknown index="118" dependencies="37 38 39 41"/>
      <Unknown index="119" dependencies="38"/>
      <Unknown index="120" dependencies="39 40 41 43"/>
      <Unknown index="121" dependencies="40"/>
      <Unknown index="122" dependencies="41 42 43 45"/>
      <Unknown index="123" dependencies="42"/>
      <Unknown index="124" dependencies="43 44 45 47"/>
      <Unknown index="125" dependencies="44"/>
      <Unknown index="126" dependencies="45 46 47 49"/>
      <Unknown index="127" dependencies="46"/>
      <Unknown index="128" dependencies="47 48 49 51"/>
      <Unknown index="129" dependencies="48"/>
      <Unknown index="130" dependencies="49 50 51 53"/>
      <Unknown index="131" dependencies="50"/>
      <Unknown index="132" dependencies="51 52 53 55"/>
      <Unknown index="133" dependencies="52"/>
      <Unknown index="134" dependencies="53 54 55 57"/>
      <Unknown index="135" dependencies="54"/>
      <Unknown index="136" dependencies="55 56 57 59"/>
      <Unknown index="137" dependencies="56"/>
      <Unknown index="138" dependencies="57 58 59 61"/>
      <Unknown index="139" dependencies="58"/>
      <Unknown index="140" dependencies="59 60 61 63"/>
      <Unknown index="141" dependencies="60"/>
      <Unknown index="142" dependencies="3 61 62 63"/>
      <Unknown index="143" dependencies="62"/>
      <Unknown index="144" dependencies="5 14"/>
      <Unknown index="145" dependencies="1 3 5 14 62 64"/>
      <Unknown index="146" dependencies="14 16 18 20 22 24 26 28 30 32 34 36 38 40 42 44 46 48 50 52 54 56 58 60 62"/>
    </Derivatives>
    <InitialUnknowns>
      <Unknown index="2" dependencies="10 14 147"/>
      <Unknown index="4" dependencies="10 62 195"/>
      <Unknown index="6" dependencies="13 64 197"/>
      <Unknown index="7" dependencies="10 11 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 147 148 149 150 151 152 153 154 155 156 157 158 159 160 161 162 163 164 165 166 167 168 169 170 171 172 173 174 175 176 177 178 179 180 181 182 183 184 185 186 187 188 189 190 191 192 193 194 195 196 197"/>
      <Unknown index="94" dependencies="1 10 11 12 13 14 15 17 64 147 148 150 197"/>
      <Unknown index="95" dependencies="10 14 147"/>
      <Unknown index="96" dependencies="10 11 12 15 16 17 19 148 149 150 152"/>
      <Unknown index="97" dependencies="10 16 149"/>
      <Unknown index="98" dependencies="10 11 12 17 18 19 21 150 151 152 154"/>
      <Unknown index="99" dependencies="10 18 151"/>
      <Unknown index="100" dependencies="10 11 12 19 20 21 23 152 153 154 156"/>
      <Unknown index="101" dependencies="10 20 153"/>
      <Unknown index="102" dependencies="10 11 12 21 22 23 25 154 155 156 158"/>
      <Unknown index="103" dependencies="10 22 155"/>
      <Unknown index="104" dependencies="10 11 12 23 24 25 27 156 157 158 160"/>
      <Unknown index="105" dependencies="10 24 157"/>
      <Unknown index="106" dependencies="10 11 12 25 26 27 29 158 159 160 162"/>
      <Unknown index="107" dependencies="10 26 159"/>
      <Unknown index="108" dependencies="10 11 12 27 28 29 31 160 161 162 164"/>
      <Unknown index="109" dependencies="10 28 161"/>
      <Unknown index="110" dependencies="10 11 12 29 30 31 33 162 163 164 166"/>
      <Unknown index="111" dependencies="10 30 163"/>
      <Unknown index="112" dependencies="10 11 12 31 32 33 35 164 165 166 168"/>
      <Unknown index="113" dependencies="10 32 165"/>
      <Unknown index="114" dependencies="10 11 12 33 34 35 37 166 167 168 170"/>
      <Unknown index="115" dependencies="10 34 167"/>
      <Unknown index="116" dependencies="10 11 12 35 36 37 39 168 169 170 172"/>
      <Unknown index="117" dependencies="10 36 169"/>
      <Unknown index="118" dependencies="10 11 12 37 38 39 41 170 171 172 174"/>
      <Unknown index="119" dependencies="10 38 171"/>
      <Unknown index="120" dependencies="10 11 12 39 40 41 43 172 173 174 176"/>
      <Unknown index="121" dependencies="10 40 173"/>
      <Unknown index="122" dependencies="10 11 12 41 42 43 45 174 175 176 178"/>
      <Unknown index="123" dependencies="10 42 175"/>
      <Unknown index="124" dependencies="10 11 12 43 44 45 47 176 177 178 180"/>
      <Unknown index="125" dependencies="10 44 177"/>
      <Unknown index="126" dependencies="10 11 12 45 46 47 49 178 179 180 182"/>
      <Unknown index="127" dependencies="10 46 179"/>
      <Unknown index="128" dependencies="10 11 12 47 48 49 51 180 181 182 184"/>
      <Unknown index="129" dependencies="10 48 181"/>
      <Unknown index="130" dependencies="10 11 12 49 50 51 53 182 183 184 186"/>
      <Unknown index="131" dependencies="10 50 183"/>
      <Unknown index="132" dependencies="10 11 12 51 52 53 55 184 185 186 188"/>
      <Unknown index="133" dependencies="10 52 185"/>
      <Unknown index="134" dependencies="10 11 12 53 54 55 57 186 187 188 190"/>
      <Unknown index="135" dependencies="10 54 187"/>
      <Unknown index="136" dependencies="10 11 12 55 56 57 59 188 189 190 192"/>
      <Unknown index="137" dependencies="10 56 189"/>
      <Unknown index="138" dependencies="10 11 12 57 58 59 61 190 191 192 194"/>
      <Unknown index="139" dependencies="10 58 191"/>
      <Unknown index="140" dependencies="10 11 12 59 60 61 63 192 193 194 196"/>
      <Unknown index="141" dependencies="10 60 193"/>
      <Unknown index="142" dependencies="3 10 11 12 61 62 63 194 195 196"/>
      <Unknown index="143" dependencies="10 62 195"/>
      <Unknown index="144" dependencies="5 10 14 147"/>
      <Unknown index="145" dependencies="1 3 5 10 13 14 62 64 147 195 197"/>
      <Unknown index="146" dependencies="10 12 14 16 18 20 22 24 26 28 30 32 34 36 38 40 42 44 46 48 50 52 54 56 58 60 62 147 149 151 153 155 157 159 161 163 165 167 169 171 173 175 177 179 181 183 185 187 189 191 193 195"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
