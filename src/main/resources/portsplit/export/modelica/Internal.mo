package Internal "The binding to the FMUs"
  extends Modelica.Icons.InternalPackage;

  class Fmu "An instance of an FMU, for Model Exchange"
    extends ExternalObject;

    function constructor
      input String name "For messages";
      input String folder "Where the FMU is unpacked";
      input String identifier;
      input String guid;
      input Integer states;
      input Integer ports;
      input Real parameters[:] "In the FMU's order";
      input Integer count = size(parameters, 1);
      output Fmu fmu;
    external "C" fmu = portsplit1_open(name, folder, identifier, guid, states, ports, parameters, count, %s, %s, %s)
      annotation(Include = %s);
    end constructor;

    function destructor
      input Fmu fmu;
    external "C" portsplit1_close(fmu)
      annotation(Include = "void portsplit1_close(void *);");
    end destructor;
  end Fmu;

  // A scalar, since omc drops an array equation in silence where it must be solved for its arguments.
  pure function rate "der(x[row]) with no input"
    input Fmu fmu;
    input Integer row;
    input Real x[:];
    output Real value;
  external "C" value = portsplit1_rate(fmu, row, x)
    annotation(Include = "double portsplit1_rate(void *, int, const double *);");
    annotation(derivative = derRate);
  end rate;

  function derRate "A rate is linear in x"
    input Fmu fmu;
    input Integer row;
    input Real x[:];
    input Real der_x[size(x, 1)];
    output Real der_value;
  algorithm
    der_value := rate(fmu, row, der_x);
  end derRate;

  function entry "The derivative of a rate by a state"
    input Fmu fmu;
    input Integer states;
    input Integer row;
    input Integer column;
    output Real value;
  protected
    Real x[states] = zeros(states);
  algorithm
    x[column] := 1;
    value := rate(fmu, row, x);
  end entry;

  pure function ledger "The stored energy, and the power that is lost"
    input Fmu fmu;
    input Real x[:];
    input Real u[:];
    output Modelica.Units.SI.Energy energy;
    output Modelica.Units.SI.Power loss;
  external "C" portsplit1_ledger(fmu, x, u, energy, loss)
    annotation(Include = "void portsplit1_ledger(void *, const double *, const double *, double *, double *);");
  end ledger;

  function checkStart "omc drops a start value in silence where a connection ties the state to a parameter"
    input String name;
    input Real x[:];
    input Real start[size(x, 1)];
  protected
    Real roundOff = 1e-15 + 1e-9*max(abs(start));
  algorithm
    for i in 1:size(x, 1) loop
      if abs(x[i] - start[i]) > roundOff then
        assert(false, name + "[" + String(i) + "] starts at " + String(x[i]) + ", not at " + String(start[i])
          + ": a connection, an initial equation or a modifier overrules its start parameter", AssertionLevel.warning);
        return;
      end if;
    end for;
  end checkStart;
end Internal;
