<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="right" guid="{ad561c9b-114a-305b-8c00-8cb2801c5a6a}" description="Mass-spring-damper chain of 45 masses" generationTool="Portsplit 0.1.0" variableNamingConvention="structured" numberOfEventIndicators="0">
  <ModelExchange modelIdentifier="right" completedIntegratorStepNotNeeded="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="right_fmu.c"/>
    </SourceFiles>
  </ModelExchange>
  <CoSimulation modelIdentifier="right" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true" providesDirectionalDerivative="true">
    <SourceFiles>
      <File name="right_fmu.c"/>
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
  <DefaultExperiment startTime="0.0" stopTime="2.0" tolerance="1.0E-8" stepSize="0.001"/>
  <VendorAnnotations>
    <Tool name="Portsplit">
      <PortContract version="2" states="90">
        <Port name="head">
          <Kick state="p[1]" gain="1.0"/>
          <Position variable="q[1]" gain="1.0"/>
        </Port>
        <Port name="tail">
          <Kick state="p[45]" gain="1.0"/>
          <Position variable="q[45]" gain="1.0"/>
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
    <ScalarVariable name="mass" valueReference="200000000" description="Mass; greater than 0" causality="parameter" variability="fixed">
      <Real unit="kg" min="0" start="0.4"/>
    </ScalarVariable>
    <ScalarVariable name="stiffness" valueReference="200000001" description="Spring constant; not negative" causality="parameter" variability="fixed">
      <Real unit="N/m" min="0" start="10.0"/>
    </ScalarVariable>
    <ScalarVariable name="damping" valueReference="200000002" description="Constant of the damper to the ground; not negative" causality="parameter" variability="fixed">
      <Real unit="N.s/m" min="0" start="0.1"/>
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
    <ScalarVariable name="p[26]" valueReference="300000050" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[26]" valueReference="300000051" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[27]" valueReference="300000052" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[27]" valueReference="300000053" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[28]" valueReference="300000054" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[28]" valueReference="300000055" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[29]" valueReference="300000056" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[29]" valueReference="300000057" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[30]" valueReference="300000058" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[30]" valueReference="300000059" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[31]" valueReference="300000060" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[31]" valueReference="300000061" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[32]" valueReference="300000062" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[32]" valueReference="300000063" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[33]" valueReference="300000064" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[33]" valueReference="300000065" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[34]" valueReference="300000066" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[34]" valueReference="300000067" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[35]" valueReference="300000068" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[35]" valueReference="300000069" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[36]" valueReference="300000070" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[36]" valueReference="300000071" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[37]" valueReference="300000072" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[37]" valueReference="300000073" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[38]" valueReference="300000074" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[38]" valueReference="300000075" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[39]" valueReference="300000076" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[39]" valueReference="300000077" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[40]" valueReference="300000078" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[40]" valueReference="300000079" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[41]" valueReference="300000080" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[41]" valueReference="300000081" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[42]" valueReference="300000082" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[42]" valueReference="300000083" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[43]" valueReference="300000084" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[43]" valueReference="300000085" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[44]" valueReference="300000086" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[44]" valueReference="300000087" description="Position" causality="output" initial="exact">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="p[45]" valueReference="300000088" description="Momentum" causality="output" initial="exact">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="q[45]" valueReference="300000089" description="Position" causality="output" initial="exact">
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
      <Real unit="N" derivative="11"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[1])" valueReference="400000001" description="Rate of change of q[1]">
      <Real unit="m/s" derivative="12"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[2])" valueReference="400000002" description="Rate of change of p[2]">
      <Real unit="N" derivative="13"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[2])" valueReference="400000003" description="Rate of change of q[2]">
      <Real unit="m/s" derivative="14"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[3])" valueReference="400000004" description="Rate of change of p[3]">
      <Real unit="N" derivative="15"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[3])" valueReference="400000005" description="Rate of change of q[3]">
      <Real unit="m/s" derivative="16"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[4])" valueReference="400000006" description="Rate of change of p[4]">
      <Real unit="N" derivative="17"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[4])" valueReference="400000007" description="Rate of change of q[4]">
      <Real unit="m/s" derivative="18"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[5])" valueReference="400000008" description="Rate of change of p[5]">
      <Real unit="N" derivative="19"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[5])" valueReference="400000009" description="Rate of change of q[5]">
      <Real unit="m/s" derivative="20"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[6])" valueReference="400000010" description="Rate of change of p[6]">
      <Real unit="N" derivative="21"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[6])" valueReference="400000011" description="Rate of change of q[6]">
      <Real unit="m/s" derivative="22"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[7])" valueReference="400000012" description="Rate of change of p[7]">
      <Real unit="N" derivative="23"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[7])" valueReference="400000013" description="Rate of change of q[7]">
      <Real unit="m/s" derivative="24"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[8])" valueReference="400000014" description="Rate of change of p[8]">
      <Real unit="N" derivative="25"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[8])" valueReference="400000015" description="Rate of change of q[8]">
      <Real unit="m/s" derivative="26"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[9])" valueReference="400000016" description="Rate of change of p[9]">
      <Real unit="N" derivative="27"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[9])" valueReference="400000017" description="Rate of change of q[9]">
      <Real unit="m/s" derivative="28"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[10])" valueReference="400000018" description="Rate of change of p[10]">
      <Real unit="N" derivative="29"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[10])" valueReference="400000019" description="Rate of change of q[10]">
      <Real unit="m/s" derivative="30"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[11])" valueReference="400000020" description="Rate of change of p[11]">
      <Real unit="N" derivative="31"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[11])" valueReference="400000021" description="Rate of change of q[11]">
      <Real unit="m/s" derivative="32"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[12])" valueReference="400000022" description="Rate of change of p[12]">
      <Real unit="N" derivative="33"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[12])" valueReference="400000023" description="Rate of change of q[12]">
      <Real unit="m/s" derivative="34"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[13])" valueReference="400000024" description="Rate of change of p[13]">
      <Real unit="N" derivative="35"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[13])" valueReference="400000025" description="Rate of change of q[13]">
      <Real unit="m/s" derivative="36"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[14])" valueReference="400000026" description="Rate of change of p[14]">
      <Real unit="N" derivative="37"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[14])" valueReference="400000027" description="Rate of change of q[14]">
      <Real unit="m/s" derivative="38"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[15])" valueReference="400000028" description="Rate of change of p[15]">
      <Real unit="N" derivative="39"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[15])" valueReference="400000029" description="Rate of change of q[15]">
      <Real unit="m/s" derivative="40"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[16])" valueReference="400000030" description="Rate of change of p[16]">
      <Real unit="N" derivative="41"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[16])" valueReference="400000031" description="Rate of change of q[16]">
      <Real unit="m/s" derivative="42"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[17])" valueReference="400000032" description="Rate of change of p[17]">
      <Real unit="N" derivative="43"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[17])" valueReference="400000033" description="Rate of change of q[17]">
      <Real unit="m/s" derivative="44"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[18])" valueReference="400000034" description="Rate of change of p[18]">
      <Real unit="N" derivative="45"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[18])" valueReference="400000035" description="Rate of change of q[18]">
      <Real unit="m/s" derivative="46"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[19])" valueReference="400000036" description="Rate of change of p[19]">
      <Real unit="N" derivative="47"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[19])" valueReference="400000037" description="Rate of change of q[19]">
      <Real unit="m/s" derivative="48"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[20])" valueReference="400000038" description="Rate of change of p[20]">
      <Real unit="N" derivative="49"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[20])" valueReference="400000039" description="Rate of change of q[20]">
      <Real unit="m/s" derivative="50"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[21])" valueReference="400000040" description="Rate of change of p[21]">
      <Real unit="N" derivative="51"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[21])" valueReference="400000041" description="Rate of change of q[21]">
      <Real unit="m/s" derivative="52"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[22])" valueReference="400000042" description="Rate of change of p[22]">
      <Real unit="N" derivative="53"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[22])" valueReference="400000043" description="Rate of change of q[22]">
      <Real unit="m/s" derivative="54"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[23])" valueReference="400000044" description="Rate of change of p[23]">
      <Real unit="N" derivative="55"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[23])" valueReference="400000045" description="Rate of change of q[23]">
      <Real unit="m/s" derivative="56"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[24])" valueReference="400000046" description="Rate of change of p[24]">
      <Real unit="N" derivative="57"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[24])" valueReference="400000047" description="Rate of change of q[24]">
      <Real unit="m/s" derivative="58"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[25])" valueReference="400000048" description="Rate of change of p[25]">
      <Real unit="N" derivative="59"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[25])" valueReference="400000049" description="Rate of change of q[25]">
      <Real unit="m/s" derivative="60"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[26])" valueReference="400000050" description="Rate of change of p[26]">
      <Real unit="N" derivative="61"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[26])" valueReference="400000051" description="Rate of change of q[26]">
      <Real unit="m/s" derivative="62"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[27])" valueReference="400000052" description="Rate of change of p[27]">
      <Real unit="N" derivative="63"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[27])" valueReference="400000053" description="Rate of change of q[27]">
      <Real unit="m/s" derivative="64"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[28])" valueReference="400000054" description="Rate of change of p[28]">
      <Real unit="N" derivative="65"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[28])" valueReference="400000055" description="Rate of change of q[28]">
      <Real unit="m/s" derivative="66"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[29])" valueReference="400000056" description="Rate of change of p[29]">
      <Real unit="N" derivative="67"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[29])" valueReference="400000057" description="Rate of change of q[29]">
      <Real unit="m/s" derivative="68"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[30])" valueReference="400000058" description="Rate of change of p[30]">
      <Real unit="N" derivative="69"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[30])" valueReference="400000059" description="Rate of change of q[30]">
      <Real unit="m/s" derivative="70"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[31])" valueReference="400000060" description="Rate of change of p[31]">
      <Real unit="N" derivative="71"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[31])" valueReference="400000061" description="Rate of change of q[31]">
      <Real unit="m/s" derivative="72"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[32])" valueReference="400000062" description="Rate of change of p[32]">
      <Real unit="N" derivative="73"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[32])" valueReference="400000063" description="Rate of change of q[32]">
      <Real unit="m/s" derivative="74"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[33])" valueReference="400000064" description="Rate of change of p[33]">
      <Real unit="N" derivative="75"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[33])" valueReference="400000065" description="Rate of change of q[33]">
      <Real unit="m/s" derivative="76"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[34])" valueReference="400000066" description="Rate of change of p[34]">
      <Real unit="N" derivative="77"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[34])" valueReference="400000067" description="Rate of change of q[34]">
      <Real unit="m/s" derivative="78"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[35])" valueReference="400000068" description="Rate of change of p[35]">
      <Real unit="N" derivative="79"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[35])" valueReference="400000069" description="Rate of change of q[35]">
      <Real unit="m/s" derivative="80"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[36])" valueReference="400000070" description="Rate of change of p[36]">
      <Real unit="N" derivative="81"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[36])" valueReference="400000071" description="Rate of change of q[36]">
      <Real unit="m/s" derivative="82"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[37])" valueReference="400000072" description="Rate of change of p[37]">
      <Real unit="N" derivative="83"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[37])" valueReference="400000073" description="Rate of change of q[37]">
      <Real unit="m/s" derivative="84"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[38])" valueReference="400000074" description="Rate of change of p[38]">
      <Real unit="N" derivative="85"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[38])" valueReference="400000075" description="Rate of change of q[38]">
      <Real unit="m/s" derivative="86"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[39])" valueReference="400000076" description="Rate of change of p[39]">
      <Real unit="N" derivative="87"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[39])" valueReference="400000077" description="Rate of change of q[39]">
      <Real unit="m/s" derivative="88"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[40])" valueReference="400000078" description="Rate of change of p[40]">
      <Real unit="N" derivative="89"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[40])" valueReference="400000079" description="Rate of change of q[40]">
      <Real unit="m/s" derivative="90"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[41])" valueReference="400000080" description="Rate of change of p[41]">
      <Real unit="N" derivative="91"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[41])" valueReference="400000081" description="Rate of change of q[41]">
      <Real unit="m/s" derivative="92"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[42])" valueReference="400000082" description="Rate of change of p[42]">
      <Real unit="N" derivative="93"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[42])" valueReference="400000083" description="Rate of change of q[42]">
      <Real unit="m/s" derivative="94"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[43])" valueReference="400000084" description="Rate of change of p[43]">
      <Real unit="N" derivative="95"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[43])" valueReference="400000085" description="Rate of change of q[43]">
      <Real unit="m/s" derivative="96"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[44])" valueReference="400000086" description="Rate of change of p[44]">
      <Real unit="N" derivative="97"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[44])" valueReference="400000087" description="Rate of change of q[44]">
      <Real unit="m/s" derivative="98"/>
    </ScalarVariable>
    <ScalarVariable name="der(p[45])" valueReference="400000088" description="Rate of change of p[45]">
      <Real unit="N" derivative="99"/>
    </ScalarVariable>
    <ScalarVariable name="der(q[45])" valueReference="400000089" description="Rate of change of q[45]">
      <Real unit="m/s" derivative="100"/>
    </ScalarVariable>
    <ScalarVariable name="der(supplied)" valueReference="400000090" description="Rate of change of supplied">
      <Real unit="W" derivative="6"/>
    </ScalarVariable>
    <ScalarVariable name="der(dissipated)" valueReference="400000091" description="Rate of change of dissipated">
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
    <ScalarVariable name="start.p[26]" valueReference="1600000050" description="Start value of p[26]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[26]" valueReference="1600000051" description="Start value of q[26]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[27]" valueReference="1600000052" description="Start value of p[27]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[27]" valueReference="1600000053" description="Start value of q[27]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[28]" valueReference="1600000054" description="Start value of p[28]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[28]" valueReference="1600000055" description="Start value of q[28]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[29]" valueReference="1600000056" description="Start value of p[29]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[29]" valueReference="1600000057" description="Start value of q[29]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[30]" valueReference="1600000058" description="Start value of p[30]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[30]" valueReference="1600000059" description="Start value of q[30]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[31]" valueReference="1600000060" description="Start value of p[31]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[31]" valueReference="1600000061" description="Start value of q[31]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[32]" valueReference="1600000062" description="Start value of p[32]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[32]" valueReference="1600000063" description="Start value of q[32]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[33]" valueReference="1600000064" description="Start value of p[33]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[33]" valueReference="1600000065" description="Start value of q[33]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[34]" valueReference="1600000066" description="Start value of p[34]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[34]" valueReference="1600000067" description="Start value of q[34]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[35]" valueReference="1600000068" description="Start value of p[35]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[35]" valueReference="1600000069" description="Start value of q[35]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[36]" valueReference="1600000070" description="Start value of p[36]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[36]" valueReference="1600000071" description="Start value of q[36]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[37]" valueReference="1600000072" description="Start value of p[37]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[37]" valueReference="1600000073" description="Start value of q[37]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[38]" valueReference="1600000074" description="Start value of p[38]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[38]" valueReference="1600000075" description="Start value of q[38]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[39]" valueReference="1600000076" description="Start value of p[39]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[39]" valueReference="1600000077" description="Start value of q[39]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[40]" valueReference="1600000078" description="Start value of p[40]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[40]" valueReference="1600000079" description="Start value of q[40]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[41]" valueReference="1600000080" description="Start value of p[41]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[41]" valueReference="1600000081" description="Start value of q[41]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[42]" valueReference="1600000082" description="Start value of p[42]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[42]" valueReference="1600000083" description="Start value of q[42]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[43]" valueReference="1600000084" description="Start value of p[43]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[43]" valueReference="1600000085" description="Start value of q[43]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[44]" valueReference="1600000086" description="Start value of p[44]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[44]" valueReference="1600000087" description="Start value of q[44]" causality="parameter" variability="fixed">
      <Real unit="m" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.p[45]" valueReference="1600000088" description="Start value of p[45]" causality="parameter" variability="fixed">
      <Real unit="N.s" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="start.q[45]" valueReference="1600000089" description="Start value of q[45]" causality="parameter" variability="fixed">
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
      <Unknown index="2" dependencies="11"/>
      <Unknown index="4" dependencies="99"/>
      <Unknown index="5" dependencies="11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100"/>
      <Unknown index="6" dependencies="6"/>
      <Unknown index="7" dependencies="7"/>
      <Unknown index="11" dependencies="11"/>
      <Unknown index="12" dependencies="12"/>
      <Unknown index="13" dependencies="13"/>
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
      <Unknown index="65" dependencies="65"/>
      <Unknown index="66" dependencies="66"/>
      <Unknown index="67" dependencies="67"/>
      <Unknown index="68" dependencies="68"/>
      <Unknown index="69" dependencies="69"/>
      <Unknown index="70" dependencies="70"/>
      <Unknown index="71" dependencies="71"/>
      <Unknown index="72" dependencies="72"/>
      <Unknown index="73" dependencies="73"/>
      <Unknown index="74" dependencies="74"/>
      <Unknown index="75" dependencies="75"/>
      <Unknown index="76" dependencies="76"/>
      <Unknown index="77" dependencies="77"/>
      <Unknown index="78" dependencies="78"/>
      <Unknown index="79" dependencies="79"/>
      <Unknown index="80" dependencies="80"/>
      <Unknown index="81" dependencies="81"/>
      <Unknown index="82" dependencies="82"/>
      <Unknown index="83" dependencies="83"/>
      <Unknown index="84" dependencies="84"/>
      <Unknown index="85" dependencies="85"/>
      <Unknown index="86" dependencies="86"/>
      <Unknown index="87" dependencies="87"/>
      <Unknown index="88" dependencies="88"/>
      <Unknown index="89" dependencies="89"/>
      <Unknown index="90" dependencies="90"/>
      <Unknown index="91" dependencies="91"/>
      <Unknown index="92" dependencies="92"/>
      <Unknown index="93" dependencies="93"/>
      <Unknown index="94" dependencies="94"/>
      <Unknown index="95" dependencies="95"/>
      <Unknown index="96" dependencies="96"/>
      <Unknown index="97" dependencies="97"/>
      <Unknown index="98" dependencies="98"/>
      <Unknown index="99" dependencies="99"/>
      <Unknown index="100" dependencies="100"/>
    </Outputs>
    <Derivatives>
      <Unknown index="117" dependencies="1 11 12 14"/>
      <Unknown index="118" dependencies="11"/>
      <Unknown index="119" dependencies="12 13 14 16"/>
      <Unknown index="120" dependencies="13"/>
      <Unknown index="121" dependencies="14 15 16 18"/>
      <Unknown index="122" dependencies="15"/>
      <Unknown index="123" dependencies="16 17 18 20"/>
      <Unknown index="124" dependencies="17"/>
      <Unknown index="125" dependencies="18 19 20 22"/>
      <Unknown index="126" dependencies="19"/>
      <Unknown index="127" dependencies="20 21 22 24"/>
      <Unknown index="128" dependencies="21"/>
      <Unknown index="129" dependencies="22 23 24 26"/>
      <Unknown index="130" dependencies="23"/>
      <Unknown index="131" dependencies="24 25 26 28"/>
      <Unknown index="132" dependencies="25"/>
      <Unknown index="133" dependencies="26 27 28 30"/>
      <Unknown index="134" dependencies="27"/>
      <Unknown index="135" dependencies="28 29 30 32"/>
      <Unknown index="136" dependencies="29"/>
      <Unknown index="137" dependencies="30 31 32 34"/>
      <Unknown index="138" dependencies="31"/>
      <Unknown index="139" dependencies="32 33 34 36"/>
      <Unknown index="140" dependencies="33"/>
      <Unknown index="141" dependencies="34 35 36 38"/>
      <Unknown index="142" dependencies="35"/>
      <Unknown index="143" dependencies="36 37 38 40"/>
      <Unknown index="144" dependencies="37"/>
      <Unknown index="145" dependencies="38 39 40 42"/>
      <Unknown index="146" dependencies="39"/>
      <Unknown index="147" dependencies="40 41 42 44"/>
      <Unknown index="148" dependencies="41"/>
      <Unknown index="149" dependencies="42 43 44 46"/>
      <Unknown index="150" dependencies="43"/>
      <Unknown index="151" dependencies="44 45 46 48"/>
      <Unknown index="152" dependencies="45"/>
      <Unknown index="153" dependencies="46 47 48 50"/>
      <Unknown index="154" dependencies="47"/>
      <Unknown index="155" dependencies="48 49 50 52"/>
      <Unknown index="156" dependencies="49"/>
      <Unknown index="157" dependencies="50 51 52 54"/>
      <Unknown index="158" dependencies="51"/>
      <Unknown index="159" dependencies="52 53 54 56"/>
      <Unknown index="160" dependencies="53"/>
      <Unknown index="161" dependencies="54 55 56 58"/>
      <Unknown index="162" dependencies="55"/>
      <Unknown index="163" dependencies="56 57 58 60"/>
      <Unknown index="164" dependencies="57"/>
      <Unknown index="165" dependencies="58 59 60 62"/>
      <Unknown index="166" dependencies="59"/>
      <Unknown index="167" dependencies="60 61 62 64"/>
      <Unknown index="168" dependencies="61"/>
      <Unknown index="169" dependencies="62 63 64 66"/>
      <Unknown index="170" dependencies="63"/>
      <Unknown index="171" dependencies="64 65 66 68"/>
      <Unknown index="172" dependencies="65"/>
      <Unknown index="173" dependencies="66 67 68 70"/>
      <Unknown index="174" dependencies="67"/>
      <Unknown index="175" dependencies="68 69 70 72"/>
      <Unknown index="176" dependencies="69"/>
      <Unknown index="177" dependencies="70 71 72 74"/>
      <Unknown index="178" dependencies="71"/>
      <Unknown index="179" dependencies="72 73 74 76"/>
      <Unknown index="180" dependencies="73"/>
      <Unknown index="181" dependencies="74 75 76 78"/>
      <Unknown index="182" dependencies="75"/>
      <Unknown index="183" dependencies="76 77 78 80"/>
      <Unknown index="184" dependencies="77"/>
      <Unknown index="185" dependencies="78 79 80 82"/>
      <Unknown index="186" dependencies="79"/>
      <Unknown index="187" dependencies="80 81 82 84"/>
      <Unknown index="188" dependencies="81"/>
      <Unknown index="189" dependencies="82 83 84 86"/>
      <Unknown index="190" dependencies="83"/>
      <Unknown index="191" dependencies="84 85 86 88"/>
      <Unknown index="192" dependencies="85"/>
      <Unknown index="193" dependencies="86 87 88 90"/>
      <Unknown index="194" dependencies="87"/>
      <Unknown index="195" dependencies="88 89 90 92"/>
      <Unknown index="196" dependencies="89"/>
      <Unknown index="197" dependencies="90 91 92 94"/>
      <Unknown index="198" dependencies="91"/>
      <Unknown index="199" dependencies="92 93 94 96"/>
      <Unknown index="200" dependencies="93"/>
      <Unknown index="201" dependencies="94 95 96 98"/>
      <Unknown index="202" dependencies="95"/>
      <Unknown index="203" dependencies="96 97 98 100"/>
      <Unknown index="204" dependencies="97"/>
      <Unknown index="205" dependencies="3 98 99 100"/>
      <Unknown index="206" dependencies="99"/>
      <Unknown index="207" dependencies="1 3 11 99"/>
      <Unknown index="208" dependencies="11 13 15 17 19 21 23 25 27 29 31 33 35 37 39 41 43 45 47 49 51 53 55 57 59 61 63 65 67 69 71 73 75 77 79 81 83 85 87 89 91 93 95 97 99"/>
    </Derivatives>
    <InitialUnknowns>
      <Unknown index="2" dependencies="8 11 209"/>
      <Unknown index="4" dependencies="8 99 297"/>
      <Unknown index="5" dependencies="8 9 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 209 210 211 212 213 214 215 216 217 218 219 220 221 222 223 224 225 226 227 228 229 230 231 232 233 234 235 236 237 238 239 240 241 242 243 244 245 246 247 248 249 250 251 252 253 254 255 256 257 258 259 260 261 262 263 264 265 266 267 268 269 270 271 272 273 274 275 276 277 278 279 280 281 282 283 284 285 286 287 288 289 290 291 292 293 294 295 296 297 298"/>
      <Unknown index="117" dependencies="1 8 9 10 11 12 14 209 210 212"/>
      <Unknown index="118" dependencies="8 11 209"/>
      <Unknown index="119" dependencies="8 9 10 12 13 14 16 210 211 212 214"/>
      <Unknown index="120" dependencies="8 13 211"/>
      <Unknown index="121" dependencies="8 9 10 14 15 16 18 212 213 214 216"/>
      <Unknown index="122" dependencies="8 15 213"/>
      <Unknown index="123" dependencies="8 9 10 16 17 18 20 214 215 216 218"/>
      <Unknown index="124" dependencies="8 17 215"/>
      <Unknown index="125" dependencies="8 9 10 18 19 20 22 216 217 218 220"/>
      <Unknown index="126" dependencies="8 19 217"/>
      <Unknown index="127" dependencies="8 9 10 20 21 22 24 218 219 220 222"/>
      <Unknown index="128" dependencies="8 21 219"/>
      <Unknown index="129" dependencies="8 9 10 22 23 24 26 220 221 222 224"/>
      <Unknown index="130" dependencies="8 23 221"/>
      <Unknown index="131" dependencies="8 9 10 24 25 26 28 222 223 224 226"/>
      <Unknown index="132" dependencies="8 25 223"/>
      <Unknown index="133" dependencies="8 9 10 26 27 28 30 224 225 226 228"/>
      <Unknown index="134" dependencies="8 27 225"/>
      <Unknown index="135" dependencies="8 9 10 28 29 30 32 226 227 228 230"/>
      <Unknown index="136" dependencies="8 29 227"/>
      <Unknown index="137" dependencies="8 9 10 30 31 32 34 228 229 230 232"/>
      <Unknown index="138" dependencies="8 31 229"/>
      <Unknown index="139" dependencies="8 9 10 32 33 34 36 230 231 232 234"/>
      <Unknown index="140" dependencies="8 33 231"/>
      <Unknown index="141" dependencies="8 9 10 34 35 36 38 232 233 234 236"/>
      <Unknown index="142" dependencies="8 35 233"/>
      <Unknown index="143" dependencies="8 9 10 36 37 38 40 234 235 236 238"/>
      <Unknown index="144" dependencies="8 37 235"/>
      <Unknown index="145" dependencies="8 9 10 38 39 40 42 236 237 238 240"/>
      <Unknown index="146" dependencies="8 39 237"/>
      <Unknown index="147" dependencies="8 9 10 40 41 42 44 238 239 240 242"/>
      <Unknown index="148" dependencies="8 41 239"/>
      <Unknown index="149" dependencies="8 9 10 42 43 44 46 240 241 242 244"/>
      <Unknown index="150" dependencies="8 43 241"/>
      <Unknown index="151" dependencies="8 9 10 44 45 46 48 242 243 244 246"/>
      <Unknown index="152" dependencies="8 45 243"/>
      <Unknown index="153" dependencies="8 9 10 46 47 48 50 244 245 246 248"/>
      <Unknown index="154" dependencies="8 47 245"/>
      <Unknown index="155" dependencies="8 9 10 48 49 50 52 246 247 248 250"/>
      <Unknown index="156" dependencies="8 49 247"/>
      <Unknown index="157" dependencies="8 9 10 50 51 52 54 248 249 250 252"/>
      <Unknown index="158" dependencies="8 51 249"/>
      <Unknown index="159" dependencies="8 9 10 52 53 54 56 250 251 252 254"/>
      <Unknown index="160" dependencies="8 53 251"/>
      <Unknown index="161" dependencies="8 9 10 54 55 56 58 252 253 254 256"/>
      <Unknown index="162" dependencies="8 55 253"/>
      <Unknown index="163" dependencies="8 9 10 56 57 58 60 254 255 256 258"/>
      <Unknown index="164" dependencies="8 57 255"/>
      <Unknown index="165" dependencies="8 9 10 58 59 60 62 256 257 258 260"/>
      <Unknown index="166" dependencies="8 59 257"/>
      <Unknown index="167" dependencies="8 9 10 60 61 62 64 258 259 260 262"/>
      <Unknown index="168" dependencies="8 61 259"/>
      <Unknown index="169" dependencies="8 9 10 62 63 64 66 260 261 262 264"/>
      <Unknown index="170" dependencies="8 63 261"/>
      <Unknown index="171" dependencies="8 9 10 64 65 66 68 262 263 264 266"/>
      <Unknown index="172" dependencies="8 65 263"/>
      <Unknown index="173" dependencies="8 9 10 66 67 68 70 264 265 266 268"/>
      <Unknown index="174" dependencies="8 67 265"/>
      <Unknown index="175" dependencies="8 9 10 68 69 70 72 266 267 268 270"/>
      <Unknown index="176" dependencies="8 69 267"/>
      <Unknown index="177" dependencies="8 9 10 70 71 72 74 268 269 270 272"/>
      <Unknown index="178" dependencies="8 71 269"/>
      <Unknown index="179" dependencies="8 9 10 72 73 74 76 270 271 272 274"/>
      <Unknown index="180" dependencies="8 73 271"/>
      <Unknown index="181" dependencies="8 9 10 74 75 76 78 272 273 274 276"/>
      <Unknown index="182" dependencies="8 75 273"/>
      <Unknown index="183" dependencies="8 9 10 76 77 78 80 274 275 276 278"/>
      <Unknown index="184" dependencies="8 77 275"/>
      <Unknown index="185" dependencies="8 9 10 78 79 80 82 276 277 278 280"/>
      <Unknown index="186" dependencies="8 79 277"/>
      <Unknown index="187" dependencies="8 9 10 80 81 82 84 278 279 280 282"/>
      <Unknown index="188" dependencies="8 81 279"/>
      <Unknown index="189" dependencies="8 9 10 82 83 84 86 280 281 282 284"/>
      <Unknown index="190" dependencies="8 83 281"/>
      <Unknown index="191" dependencies="8 9 10 84 85 86 88 282 283 284 286"/>
      <Unknown index="192" dependencies="8 85 283"/>
      <Unknown index="193" dependencies="8 9 10 86 87 88 90 284 285 286 288"/>
      <Unknown index="194" dependencies="8 87 285"/>
      <Unknown index="195" dependencies="8 9 10 88 89 90 92 286 287 288 290"/>
      <Unknown index="196" dependencies="8 89 287"/>
      <Unknown index="197" dependencies="8 9 10 90 91 92 94 288 289 290 292"/>
      <Unknown index="198" dependencies="8 91 289"/>
      <Unknown index="199" dependencies="8 9 10 92 93 94 96 290 291 292 294"/>
      <Unknown index="200" dependencies="8 93 291"/>
      <Unknown index="201" dependencies="8 9 10 94 95 96 98 292 293 294 296"/>
      <Unknown index="202" dependencies="8 95 293"/>
      <Unknown index="203" dependencies="8 9 10 96 97 98 100 294 295 296 298"/>
      <Unknown index="204" dependencies="8 97 295"/>
      <Unknown index="205" dependencies="3 8 9 10 98 99 100 296 297 298"/>
      <Unknown index="206" dependencies="8 99 297"/>
      <Unknown index="207" dependencies="1 3 8 11 99 209 297"/>
      <Unknown index="208" dependencies="8 10 11 13 15 17 19 21 23 25 27 29 31 33 35 37 39 41 43 45 47 49 51 53 55 57 59 61 63 65 67 69 71 73 75 77 79 81 83 85 87 89 91 93 95 97 99 209 211 213 215 217 219 221 223 225 227 229 231 233 235 237 239 241 243 245 247 249 251 253 255 257 259 261 263 265 267 269 271 273 275 277 279 281 283 285 287 289 291 293 295 297"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
