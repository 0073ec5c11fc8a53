<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="table" guid="{5723d0a3-9b21-3ee7-82c4-87d4b0d2b067}" description="Mass-spring-damper chain of 3 masses" generationTool="Portsplit 0.1.0" variableNamingConvention="structured" numberOfEventIndicators="0">
  <ModelExchange modelIdentifier="table" completedIntegratorStepNotNeeded="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="table_fmu.c"/>
    </SourceFiles>
  </ModelExchange>
  <CoSimulation modelIdentifier="table" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="table_fmu.c"/>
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
  <DefaultExperiment startTime="0.0" stopTime="1.0" tolerance="1.0E-8" stepSize="2.0E-4"/>
  <VendorAnnotations>
    <Tool name="Portsplit">
      <PortContract version="2" states="6">
        <Port name="head">
          <Kick state="p[1]" gain="1.0"/>
          <Position variable="q[1]" gain="1.0"/>
        </Port>
        <Port name="tail">
          <Kick state="p[3]" gain="1.0"/>
          <Position variable="q[3]" gain="1.0"/>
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
    <ScalarVariable name="energy" valueReference="0" description="Energy stored now" causality="output">
      <Real unit="J"/>
    </ScalarVariable>
    <ScalarVariable name="supplied" valueReference="1" description="Energy taken in through the ports since the start" causality="output" initial="exact">
      <Real unit="J" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="dissipated" valueReference="2" description="Energy lost since the start" causality="output" initial="exact">
      <Real unit="J" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="mass[1]" valueReference="200000000" description="Mass; greater than 0" causality="parameter" variability="fixed">
      <Real unit="kg" min="0" start="0.5"/>
    </ScalarVariable>
    <ScalarVariable name="mass[2]" valueReference="200000001" description="Mass; greater than 0" causality="parameter" variability="fixed">
      <Real unit="kg" min="0" start="0.2"/>
    </ScalarVariable>
    <ScalarVariable name="mass[3]" valueReference="200000002" description="Mass; greater than 0" causality="parameter" variability="fixed">
      <Real unit="kg" min="0" start="0.3"/>
    </ScalarVariable>
    <ScalarVariable name="stiffness[1]" valueReference="200000003" description="Spring constant; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="400.0"/>
    </ScalarVariable>
    <ScalarVariable name="stiffness[2]" valueReference="200000004" description="Spring constant; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="250.0"/>
    </ScalarVariable>
    <ScalarVariable name="stiffness[3]" valueReference="200000005" description="Spring constant; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="damping" valueReference="200000006" description="Constant of the damper to the ground; not negative" causality="parameter" variability="fixed">
      <Real unit="N.s/m" min="0" start="0.2"/>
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
    <ScalarVariable name="head.M[2]" valueReference="1000000002" description="Change of y per impulse on port tail" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Z[2]" valueReference="1100000002" description="Change of that mean per input on port tail" variability="discrete">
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
    <ScalarVariable name="tail.M[2]" valueReference="1000000003" description="Change of y per impulse on port tail" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Z[2]" valueReference="1100000003" description="Change of that mean per input on port tail" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="horizon" valueReference="100000000" description="Length of the step after the next one, for a and Z; leave at 0 unless the master needs them" causality="input">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="advances" valueReference="100000001" description="Number of equal advances in each step; leave at 1 unless the master splits" causality="input">
      <Real start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[1])" valueReference="400000000" description="Rate of change of p[1]">
      <Real unit="N" derivative="15"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[1])" valueReference="400000001" description="Rate of change of q[1]">
      <Real unit="m/s" derivative="16"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[2])" valueReference="400000002" description="Rate of change of p[2]">
      <Real unit="N" derivative="17"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[2])" valueReference="400000003" description="Rate of change of q[2]">
      <Real unit="m/s" derivative="18"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[3])" valueReference="400000004" description="Rate of change of p[3]">
      <Real unit="N" derivative="19"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[3])" valueReference="400000005" description="Rate of change of q[3]">
      <Real unit="m/s" derivative="20"/>
    </ScalarVariable>
    <ScalarVariable name="der(supplied)" valueReference="400000006" description="Rate of change of supplied">
      <Real unit="W" derivative="6"/>
    </ScalarVariable>
    <ScalarVariable name="der(dissipated)" valueReference="400000007" description="Rate of change of dissipated">
      <Real unit="W" derivative="7"/>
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
    <ScalarVariable name="head.uMoment[2]" valueReference="1800000002" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[3]" valueReference="1800000004" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[4]" valueReference="1800000006" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[5]" valueReference="1800000008" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[6]" valueReference="1800000010" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[7]" valueReference="1800000012" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.uMoment[8]" valueReference="1800000014" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[1]" valueReference="1900000000" description="Moments of y over the horizon, if u were 0" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[2]" valueReference="1900000002" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[3]" valueReference="1900000004" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[4]" valueReference="1900000006" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[5]" valueReference="1900000008" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[6]" valueReference="1900000010" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[7]" valueReference="1900000012" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.aMoment[8]" valueReference="1900000014" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[1]" valueReference="2000000000" description="Moments of y from rest, under uMoment" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[2]" valueReference="2000000002" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[3]" valueReference="2000000004" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[4]" valueReference="2000000006" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[5]" valueReference="2000000008" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[6]" valueReference="2000000010" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[7]" valueReference="2000000012" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Zu[8]" valueReference="2000000014" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[1]" valueReference="2100000000" description="Gradient by uMoment of the energy that it leaves from rest" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[2]" valueReference="2100000002" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[3]" valueReference="2100000004" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[4]" valueReference="2100000006" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[5]" valueReference="2100000008" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[6]" valueReference="2100000010" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[7]" valueReference="2100000012" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="head.Wu[8]" valueReference="2100000014" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[1]" valueReference="1800000001" description="Moments added to u" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[2]" valueReference="1800000003" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[3]" valueReference="1800000005" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[4]" valueReference="1800000007" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[5]" valueReference="1800000009" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[6]" valueReference="1800000011" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[7]" valueReference="1800000013" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.uMoment[8]" valueReference="1800000015" causality="parameter" variability="tunable">
      <Real unit="N" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[1]" valueReference="1900000001" description="Moments of y over the horizon, if u were 0" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[2]" valueReference="1900000003" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[3]" valueReference="1900000005" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[4]" valueReference="1900000007" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[5]" valueReference="1900000009" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[6]" valueReference="1900000011" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[7]" valueReference="1900000013" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.aMoment[8]" valueReference="1900000015" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[1]" valueReference="2000000001" description="Moments of y from rest, under uMoment" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[2]" valueReference="2000000003" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[3]" valueReference="2000000005" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[4]" valueReference="2000000007" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[5]" valueReference="2000000009" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[6]" valueReference="2000000011" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[7]" valueReference="2000000013" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Zu[8]" valueReference="2000000015" variability="discrete">
      <Real unit="m/s"/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[1]" valueReference="2100000001" description="Gradient by uMoment of the energy that it leaves from rest" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[2]" valueReference="2100000003" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[3]" valueReference="2100000005" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[4]" valueReference="2100000007" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[5]" valueReference="2100000009" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[6]" valueReference="2100000011" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[7]" valueReference="2100000013" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="tail.Wu[8]" valueReference="2100000015" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="substeps" valueReference="0" description="Implicit midpoint steps in each advance" causality="parameter" variability="fixed">
      <Integer min="1" max="1000000" start="1"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="2" dependencies="15"/>
      <Unknown index="4" dependencies="19"/>
      <Unknown index="5" dependencies="15 16 17 18 19 20"/>
      <Unknown index="6" dependencies="6"/>
      <Unknown index="7" dependencies="7"/>
      <Unknown index="15" dependencies="15"/>
      <Unknown index="16" dependencies="16"/>
      <Unknown index="17" dependencies="17"/>
      <Unknown index="18" dependencies="18"/>
      <Unknown index="19" dependencies="19"/>
      <Unknown index="20" dependencies="20"/>
    </Outputs>
    <Derivatives>
      <Unknown index="37" dependencies="1 15 16 18"/>
      <Unknown index="38" dependencies="15"/>
      <Unknown index="39" dependencies="16 17 18 20"/>
      <Unknown index="40" dependencies="17"/>
      <Unknown index="41" dependencies="3 18 19 20"/>
      <Unknown index="42" dependencies="19"/>
      <Unknown index="43" dependencies="1 3 15 19"/>
      <Unknown index="44" dependencies="15 17 19"/>
    </Derivatives>
    <InitialUnknowns>
      <Unknown index="2" dependencies="8 15 45"/>
      <Unknown index="4" dependencies="10 19 49"/>
      <Unknown index="5" dependencies="8 9 10 11 12 15 16 17 18 19 20 45 46 47 48 49 50"/>
      <Unknown index="37" dependencies="1 8 11 14 15 16 18 45 46 48"/>
      <Unknown index="38" dependencies="8 15 45"/>
      <Unknown index="39" dependencies="9 11 12 14 16 17 18 20 46 47 48 50"/>
      <Unknown index="40" dependencies="9 17 47"/>
      <Unknown index="41" dependencies="3 10 12 14 18 19 20 48 49 50"/>
      <Unknown index="42" dependencies="10 19 49"/>
      <Unknown index="43" dependencies="1 3 8 10 15 19 45 49"/>
      <Unknown index="44" dependencies="8 9 10 14 15 17 19 45 47 49"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
