<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="circuit" guid="{1e131ec3-2ca3-3170-9563-1144102a305a}" description="Linear port-Hamiltonian system of order 4" generationTool="Portsplit 0.1.0" variableNamingConvention="structured" numberOfEventIndicators="0">
  <ModelExchange modelIdentifier="circuit" completedIntegratorStepNotNeeded="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="circuit_fmu.c"/>
    </SourceFiles>
  </ModelExchange>
  <CoSimulation modelIdentifier="circuit" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="circuit_fmu.c"/>
    </SourceFiles>
  </CoSimulation>
  <UnitDefinitions>
    <Unit name="1/s">
      <BaseUnit s="-1"/>
    </Unit>
    <Unit name="A">
      <BaseUnit A="1"/>
    </Unit>
    <Unit name="J">
      <BaseUnit kg="1" m="2" s="-2"/>
    </Unit>
    <Unit name="V">
      <BaseUnit kg="1" m="2" s="-3" A="-1"/>
    </Unit>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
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
  <DefaultExperiment startTime="0.0" stopTime="1.0" tolerance="1.0E-8" stepSize="2.0E-5"/>
  <VendorAnnotations>
    <Tool name="Portsplit">
      <PortContract version="2" states="4">
        <Port name="source">
          <Kick state="x[1]" gain="1.0"/>
        </Port>
        <Port name="coil">
          <Kick state="x[4]" gain="1.0"/>
        </Port>
      </PortContract>
    </Tool>
  </VendorAnnotations>
  <ModelVariables>
    <ScalarVariable name="source.u" valueReference="500000000" description="Input of port source, held over a step" causality="input">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.y" valueReference="600000000" description="Output of port source; u times y is the power that flows in" causality="output">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.u" valueReference="500000001" description="Input of port coil, held over a step" causality="input">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.y" valueReference="600000001" description="Output of port coil; u times y is the power that flows in" causality="output">
      <Real unit="A"/>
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
    <ScalarVariable name="x[1]" valueReference="300000000" description="State" causality="output" initial="exact">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="x[2]" valueReference="300000001" description="State" causality="output" initial="exact">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="x[3]" valueReference="300000002" description="State" causality="output" initial="exact">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="x[4]" valueReference="300000003" description="State" causality="output" initial="exact">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.impulse" valueReference="700000000" description="Impulse at the start of each step; leave at 0 unless the master splits" causality="input">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.mean" valueReference="800000000" description="Mean of y over the last step" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.a" valueReference="900000000" description="Mean of y over a step of length horizon, if u were 0">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.M[1]" valueReference="1000000000" description="Change of y per impulse on port source" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Z[1]" valueReference="1100000000" description="Change of that mean per input on port source" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.M[2]" valueReference="1000000002" description="Change of y per impulse on port coil" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Z[2]" valueReference="1100000002" description="Change of that mean per input on port coil" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.impulse" valueReference="700000001" description="Impulse at the start of each step; leave at 0 unless the master splits" causality="input">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.mean" valueReference="800000001" description="Mean of y over the last step" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.a" valueReference="900000001" description="Mean of y over a step of length horizon, if u were 0">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.M[1]" valueReference="1000000001" description="Change of y per impulse on port source" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Z[1]" valueReference="1100000001" description="Change of that mean per input on port source" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.M[2]" valueReference="1000000003" description="Change of y per impulse on port coil" variability="fixed">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Z[2]" valueReference="1100000003" description="Change of that mean per input on port coil" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="horizon" valueReference="100000000" description="Length of the step after the next one, for a and Z; leave at 0 unless the master needs them" causality="input">
      <Real unit="s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="advances" valueReference="100000001" description="Number of equal advances in each step; leave at 1 unless the master splits" causality="input">
      <Real start="1.0"/>
    </ScalarVariable>
    <ScalarVariable name="der(x[1])" valueReference="400000000" description="Rate of change of x[1]">
      <Real derivative="8"/>
    </ScalarVariable>
    <ScalarVariable name="der(x[2])" valueReference="400000001" description="Rate of change of x[2]">
      <Real derivative="9"/>
    </ScalarVariable>
    <ScalarVariable name="der(x[3])" valueReference="400000002" description="Rate of change of x[3]">
      <Real derivative="10"/>
    </ScalarVariable>
    <ScalarVariable name="der(x[4])" valueReference="400000003" description="Rate of change of x[4]">
      <Real derivative="11"/>
    </ScalarVariable>
    <ScalarVariable name="der(supplied)" valueReference="400000004" description="Rate of change of supplied">
      <Real unit="W" derivative="6"/>
    </ScalarVariable>
    <ScalarVariable name="der(dissipated)" valueReference="400000005" description="Rate of change of dissipated">
      <Real unit="W" derivative="7"/>
    </ScalarVariable>
    <ScalarVariable name="start.x[1]" valueReference="1600000000" description="Start value of x[1]" causality="parameter" variability="fixed">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.x[2]" valueReference="1600000001" description="Start value of x[2]" causality="parameter" variability="fixed">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.x[3]" valueReference="1600000002" description="Start value of x[3]" causality="parameter" variability="fixed">
      <Real start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.x[4]" valueReference="1600000003" description="Start value of x[4]" causality="parameter" variability="fixed">
      <Real start="0.0"/>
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
    <ScalarVariable name="source.uMoment[1]" valueReference="1800000000" description="Moments added to u" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.uMoment[2]" valueReference="1800000002" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.uMoment[3]" valueReference="1800000004" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.uMoment[4]" valueReference="1800000006" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.uMoment[5]" valueReference="1800000008" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.uMoment[6]" valueReference="1800000010" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.uMoment[7]" valueReference="1800000012" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.uMoment[8]" valueReference="1800000014" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[1]" valueReference="1900000000" description="Moments of y over the horizon, if u were 0" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[2]" valueReference="1900000002" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[3]" valueReference="1900000004" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[4]" valueReference="1900000006" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[5]" valueReference="1900000008" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[6]" valueReference="1900000010" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[7]" valueReference="1900000012" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.aMoment[8]" valueReference="1900000014" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[1]" valueReference="2000000000" description="Moments of y from rest, under uMoment" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[2]" valueReference="2000000002" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[3]" valueReference="2000000004" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[4]" valueReference="2000000006" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[5]" valueReference="2000000008" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[6]" valueReference="2000000010" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[7]" valueReference="2000000012" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Zu[8]" valueReference="2000000014" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[1]" valueReference="2100000000" description="Gradient by uMoment of the energy that it leaves from rest" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[2]" valueReference="2100000002" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[3]" valueReference="2100000004" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[4]" valueReference="2100000006" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[5]" valueReference="2100000008" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[6]" valueReference="2100000010" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[7]" valueReference="2100000012" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="source.Wu[8]" valueReference="2100000014" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[1]" valueReference="1800000001" description="Moments added to u" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[2]" valueReference="1800000003" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[3]" valueReference="1800000005" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[4]" valueReference="1800000007" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[5]" valueReference="1800000009" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[6]" valueReference="1800000011" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[7]" valueReference="1800000013" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.uMoment[8]" valueReference="1800000015" causality="parameter" variability="tunable">
      <Real unit="V" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[1]" valueReference="1900000001" description="Moments of y over the horizon, if u were 0" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[2]" valueReference="1900000003" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[3]" valueReference="1900000005" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[4]" valueReference="1900000007" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[5]" valueReference="1900000009" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[6]" valueReference="1900000011" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[7]" valueReference="1900000013" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.aMoment[8]" valueReference="1900000015" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[1]" valueReference="2000000001" description="Moments of y from rest, under uMoment" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[2]" valueReference="2000000003" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[3]" valueReference="2000000005" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[4]" valueReference="2000000007" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[5]" valueReference="2000000009" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[6]" valueReference="2000000011" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[7]" valueReference="2000000013" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Zu[8]" valueReference="2000000015" variability="discrete">
      <Real unit="A"/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[1]" valueReference="2100000001" description="Gradient by uMoment of the energy that it leaves from rest" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[2]" valueReference="2100000003" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[3]" valueReference="2100000005" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[4]" valueReference="2100000007" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[5]" valueReference="2100000009" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[6]" valueReference="2100000011" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[7]" valueReference="2100000013" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="coil.Wu[8]" valueReference="2100000015" variability="discrete">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="substeps" valueReference="0" description="Implicit midpoint steps in each advance" causality="parameter" variability="fixed">
      <Integer min="1" max="1000000" start="1"/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="2" dependencies="8"/>
      <Unknown index="4" dependencies="11"/>
      <Unknown index="5" dependencies="8 9 10 11"/>
      <Unknown index="6" dependencies="6"/>
      <Unknown index="7" dependencies="7"/>
      <Unknown index="8" dependencies="8"/>
      <Unknown index="9" dependencies="9"/>
      <Unknown index="10" dependencies="10"/>
      <Unknown index="11" dependencies="11"/>
    </Outputs>
    <Derivatives>
      <Unknown index="28" dependencies="1 9"/>
      <Unknown index="29" dependencies="8 9 10"/>
      <Unknown index="30" dependencies="9 11"/>
      <Unknown index="31" dependencies="3 10 11"/>
      <Unknown index="32" dependencies="1 3 8 11"/>
      <Unknown index="33" dependencies="9 11"/>
    </Derivatives>
    <InitialUnknowns>
      <Unknown index="2" dependencies="8 34"/>
      <Unknown index="4" dependencies="11 37"/>
      <Unknown index="5" dependencies="8 9 10 11 34 35 36 37"/>
      <Unknown index="28" dependencies="1 9 35"/>
      <Unknown index="29" dependencies="8 9 10 34 35 36"/>
      <Unknown index="30" dependencies="9 11 35 37"/>
      <Unknown index="31" dependencies="3 10 11 36 37"/>
      <Unknown index="32" dependencies="1 3 8 11 34 37"/>
      <Unknown index="33" dependencies="9 11 35 37"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
