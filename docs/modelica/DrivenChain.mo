model DrivenChain "The chain in right.fmu, pushed at its head through a damper"
  parameter Real v(unit = "m/s") = 0.1 "Velocity of the damper's far end";
  parameter Real d(unit = "N.s/m") = 4 "Damping";
  right_me_FMU chain "Made by importFMU; see drive-chain.mos";
equation
  chain.head_u = d * (v - chain.head_y);
  chain.tail_u = 0;
  // Only Portsplit's master uses these, but Modelica needs an equation for every input.
  chain.head_impulse = 0;
  chain.tail_impulse = 0;
  chain.horizon = 0;
  chain.advances = 1;
  annotation(experiment(StopTime = 2, Tolerance = 1e-8));
end DrivenChain;
