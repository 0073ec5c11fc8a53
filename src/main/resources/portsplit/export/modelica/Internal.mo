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

  pure function freeRates "der(x) with no input"
    input Fmu fmu;
    input Real x[:];
    output Real rates[size(x, 1)];
  external "C" portsplit1_free_rates(fmu, x, rates)
    annotation(Include = "void portsplit1_free_rates(void *, const double *, double *);");
    annotation(derivative = derFreeRates);
  end freeRates;

  function derFreeRates "The rates are linear in x"
    input Fmu fmu;
    input Real x[:];
    input Real der_x[size(x, 1)];
    output Real der_rates[size(x, 1)];
  algorithm
    der_rates := freeRates(fmu, der_x);
  end derFreeRates;

  function entry "The derivative of a rate by a state"
    input Fmu fmu;
    input Integer states;
    input Integer row;
    input Integer column;
    output Real value;
  protected
    Real x[states] = zeros(states);
    Real rates[states];
  algorithm
    x[column] := 1;
    rates := freeRates(fmu, x);
    value := rates[row];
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

  function checkRates "omc drops an array equation in silence where it must be solved for its arguments"
    input String name;
    input Fmu fmu;
    input Real x[:];
    input Real rates[size(x, 1)];
  protected
    Real right[size(x, 1)] = freeRates(fmu, x);
  algorithm
    assert(max(abs(rates - right)) <= 1e-9*max(abs(right)),
      name + " is too dense to be solved for its states; give start values, not initial rates");
  end checkRates;
end Internal;
