<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="load" guid="{11ab1fbc-61fe-35bb-8d30-1a65c989112e}" description="Mass-spring-damper chain of 4 masses" generationTool="Portsplit 0.1.0" variableNamingConvention="structured" numberOfEventIndicators="0">
  <ModelExchange modelIdentifier="load" completedIntegratorStepNotNeeded="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="load_fmu.c"/>
    </SourceFiles>
  </ModelExchange>
  <CoSimulation modelIdentifier="load" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="load_fmu.c"/>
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
  <DefaultExperiment startTime="0.0" stopTime="1.0" tolerance="1.0E-8" stepSize="5.0E-4"/>
  <VendorAnnotations>
    <Tool name="Portsplit">
      <PortContract version="2" states="9">
        <Port name="head">
          <Kick state="p[1]" gain="1.0"/>
          <Position variable="q[1]" gain="1.0"/>
        </Port>
        <Port name="tail">
          <Kick state="p[4]" gain="1.0"/>
          <Position variable="q[4]" gain="1.0"/>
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
      <Real unit="kg" min="0" start="0.4"/>
    </ScalarVariable>
    <ScalarVariable name="stiffness" valueReference="200000001" description="Spring constant; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="60.0"/>
    </ScalarVariable>
    <ScalarVariable name="damping" valueReference="200000002" description="Constant of the damper to the ground; not negative" causality="parameter" variability="fixed">
      <Real unit="N.s/m" min="0" start="0.05"/>
    </ScalarVariable>
    <ScalarVariable name="couplingStiffness" valueReference="200000003" description="Constant of the spring at port spring; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="120.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[1]" valueReference="300000000" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[1]" valueReference="300000001" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[2]" valueReference="300000002" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.02"/>
    </ScalarVariable>
    <ScalarVariable name="q[2]" valueReference="300000003" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[3]" valueReference="300000004" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[3]" valueReference="300000005" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[4]" valueReference="300000006" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[4]" valueReference="300000007" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="stretch" valueReference="300000008" description="Stretch of the spring" causality="output" initial="exact">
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
    <ScalarVariable name="der(stretch)" valueReference="400000008" description="Rate of change of stretch">
      <Real unit="m/s" derivative="22"/>
    </ScalarVariable>
    <ScalarVariable name="der(supplied)" valueReference="400000009" description="Rate of change of supplied">
      <Real unit="W" derivative="8"/>
    </ScalarVariable>
    <ScalarVariable name="der(dissipated)" valueReference="400000010" description="Rate of change of dissipated">
      <Real unit="W" derivative="9"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[1]" valueReference="1600000000" description="Start value of p[1]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[1]" valueReference="1600000001" description="Start value of q[1]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[2]" valueReference="1600000002" description="Start value of p[2]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.02"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[2]" valueReference="1600000003" description="Start value of q[2]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[3]" valueReference="1600000004" description="Start value of p[3]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[3]" valueReference="1600000005" description="Start value of q[3]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[4]" valueReference="1600000006" description="Start value of p[4]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[4]" valueReference="1600000007" description="Start value of q[4]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.stretch" valueReference="1600000008" description="Start value of stretch" causality="parameter" variability="fixed">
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
      <Unknown index="4" dependencies="20"/>
      <Unknown index="6" dependencies="22"/>
      <Unknown index="7" dependencies="14 15 16 17 18 19 20 21 22"/>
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
    </Outputs>
    <Derivatives>
      <Unknown index="52" dependencies="1 14 15 17 22"/>
      <Unknown index="53" dependencies="14"/>
      <Unknown index="54" dependencies="15 16 17 19"/>
      <Unknown index="55" dependencies="16"/>
      <Unknown index="56" dependencies="17 18 19 21"/>
      <Unknown index="57" dependencies="18"/>
      <Unknown index="58" dependencies="3 19 20 21"/>
      <Unknown index="59" dependencies="20"/>
      <Unknown index="60" dependencies="5 14"/>
      <Unknown index="61" dependencies="1 3 5 14 20 22"/>
      <Unknown index="62" dependencies="14 16 18 20"/>
    </Derivatives>
    <InitialUnknowns>
      <Unknown index="2" dependencies="10 14 63"/>
      <Unknown index="4" dependencies="10 20 69"/>
      <Unknown index="6" dependencies="13 22 71"/>
      <Unknown index="7" dependencies="10 11 13 14 15 16 17 18 19 20 21 22 63 64 65 66 67 68 69 70 71"/>
      <Unknown index="52" dependencies="1 10 11 12 13 14 15 17 22 63 64 66 71"/>
      <Unknown index="53" dependencies="10 14 63"/>
      <Unknown index="54" dependencies="10 11 12 15 16 17 19 64 65 66 68"/>
      <Unknown index="55" dependencies="10 16 65"/>
      <Unknown index="56" dependencies="10 11 12 17 18 19 21 66 67 68 70"/>
      <Unknown index="57" dependencies="10 18 67"/>
      <Unknown index="58" dependencies="3 10 11 12 19 20 21 68 69 70"/>
      <Unknown index="59" dependencies="10 20 69"/>
      <Unknown index="60" dependencies="5 10 14 63"/>
      <Unknown index="61" dependencies="1 3 5 10 13 14 20 22 63 69 71"/>
      <Unknown index="62" dependencies="10 12 14 16 18 20 63 65 67 69"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
