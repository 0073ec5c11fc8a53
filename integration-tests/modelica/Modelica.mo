package Modelica "Stands in for the standard library where omc has none: what the packages and OpenModelicaIT use of it"
  package Icons
    partial package Package end Package;
    partial package InternalPackage end InternalPackage;
    partial model Example end Example;
  end Icons;

  package Constants
    constant Real inf = 1e60;
    constant Real pi = 2*asin(1.0);
  end Constants;

  package Units
    package SI
      type Angle = Real(unit = "rad");
      type AngularVelocity = Real(unit = "rad/s");
      type Current = Real(unit = "A");
      type Energy = Real(unit = "J");
      type Force = Real(unit = "N");
      type Mass = Real(unit = "kg");
      type Momentum = Real(unit = "kg.m/s");
      type Position = Real(unit = "m");
      type Power = Real(unit = "W");
      type Torque = Real(unit = "N.m");
      type TranslationalDampingConstant = Real(unit = "N.s/m");
      type TranslationalSpringConstant = Real(unit = "N/m");
      type Velocity = Real(unit = "m/s");
      type Voltage = Real(unit = "V");
    end SI;
  end Units;

  package Utilities
    package Files
      function loadResource = OpenModelica.Scripting.uriToFilename;
    end Files;
  end Utilities;

  package Blocks
    package Interfaces
      connector RealInput = input Real;
      connector RealOutput = output Real;
    end Interfaces;

    package Types
      type Extrapolation = enumeration(HoldLastPoint);
    end Types;

    package Sources
      block RealExpression
        Interfaces.RealOutput y;
      end RealExpression;

      block Sine
        parameter Real amplitude, f;
        Interfaces.RealOutput y = amplitude*sin(2*Constants.pi*f*time);
      end Sine;

      block CombiTimeTable "Linear between the rows of a file with one table of two columns"
        parameter Boolean tableOnFile, verboseRead;
        parameter String tableName, fileName;
        parameter Integer columns[1];
        parameter Real startTime, shiftTime;
        parameter Types.Extrapolation extrapolation;
        Interfaces.RealOutput y[1] = {line[1] + line[2]*(time - line[3])};
      protected
        discrete Real line[4](each start = 0, each fixed = true);
      equation
        when {initial(), time >= pre(line[4])} then
          line = segment(fileName, time);
        end when;
      end CombiTimeTable;

      pure function segment
        input String file;
        input Real t;
        output Real line[4] "The value and the slope at a time, that time, and the next row's";
      external "C" segment(file, t, line) annotation(Include = "
        #include <stdio.h>
        #include <stdlib.h>
        void segment(const char *path, double t, double *line) {
          FILE *file = fopen(path, \"r\");
          double t0, y0, t1, y1;
          if (fscanf(file, \"#1 double input(%*d, 2) %lf %lf\", &t1, &y1) != 2) abort();
          for (t0 = t, y0 = y1; t1 <= t;) {
            t0 = t1, y0 = y1;
            if (fscanf(file, \"%lf %lf\", &t1, &y1) != 2) t1 = 1e60;
          }
          fclose(file);
          line[0] = y0, line[1] = (y1 - y0) / (t1 - t0), line[2] = t0, line[3] = t1;
        }");
      end segment;
    end Sources;
  end Blocks;

  package Mechanics
    package Translational
      package Interfaces
        connector Flange_a
          Units.SI.Position s;
          flow Units.SI.Force f;
        end Flange_a;
        connector Flange_b = Flange_a;

        partial model Link
          Flange_a flange_a, flange_b;
          Real gap = flange_b.s - flange_a.s;
        end Link;
      end Interfaces;

      package Components
        model Fixed
          Interfaces.Flange_a flange;
        equation
          flange.s = 0;
        end Fixed;

        model Mass
          extends Interfaces.Link;
          parameter Real m;
          Real s = flange_a.s;
          Real v = der(s);
        equation
          gap = 0;
          m*der(v) = flange_a.f + flange_b.f;
        end Mass;

        model Spring
          extends Interfaces.Link;
          parameter Real c;
        equation
          flange_a.f = -c*gap;
          flange_b.f = c*gap;
        end Spring;

        model Damper
          extends Interfaces.Link(gap(stateSelect = stateSelect));
          parameter Real d;
          parameter StateSelect stateSelect = StateSelect.prefer;
        equation
          flange_b.f = d*der(gap);
          flange_a.f = -flange_b.f;
        end Damper;
      end Components;

      package Sources
        model Force
          Blocks.Interfaces.RealInput f;
          Interfaces.Flange_a flange;
        equation
          flange.f = -f;
        end Force;

        model ConstantForce
          parameter Real f_constant;
          Interfaces.Flange_a flange;
        equation
          flange.f = -f_constant;
        end ConstantForce;

        model Speed
          parameter Boolean exact;
          Blocks.Interfaces.RealInput v_ref;
          Interfaces.Flange_a flange(s(start = 0, fixed = true));
        equation
          der(flange.s) = v_ref;
        end Speed;
      end Sources;
    end Translational;

    package Rotational
      package Interfaces
        connector Flange_a
          Units.SI.Angle phi;
          flow Units.SI.Torque tau;
        end Flange_a;
        connector Flange_b = Flange_a;
      end Interfaces;

      package Sources
        model Torque
          Blocks.Interfaces.RealInput tau;
          Interfaces.Flange_a flange;
        equation
          flange.tau = -tau;
        end Torque;

        model Speed
          parameter Boolean exact;
          Blocks.Interfaces.RealInput w_ref;
          Interfaces.Flange_a flange(phi(start = 0, fixed = true));
        equation
          der(flange.phi) = w_ref;
        end Speed;
      end Sources;
    end Rotational;
  end Mechanics;

  package Electrical
    package Analog
      package Interfaces
        connector PositivePin
          Units.SI.Voltage v;
          flow Units.SI.Current i;
        end PositivePin;

        partial model Branch
          PositivePin p, n;
          Real drop = p.v - n.v;
        equation
          p.i = -n.i;
        end Branch;
      end Interfaces;

      package Basic
        model Ground
          Interfaces.PositivePin p;
        equation
          p.v = 0;
        end Ground;

        model TranslationalEMF
          extends Interfaces.Branch;
          parameter Real k;
          Mechanics.Translational.Interfaces.Flange_a flange;
        equation
          drop = k*der(flange.s);
          flange.f = -k*p.i;
        end TranslationalEMF;
      end Basic;

      package Sources
        model SignalVoltage
          extends Interfaces.Branch;
          Blocks.Interfaces.RealInput v;
        equation
          drop = v;
        end SignalVoltage;

        model SignalCurrent
          extends Interfaces.Branch;
          Blocks.Interfaces.RealInput i;
        equation
          p.i = i;
        end SignalCurrent;

        model SineVoltage
          extends Interfaces.Branch;
          parameter Real V, f;
        equation
          drop = V*sin(2*Constants.pi*f*time);
        end SineVoltage;
      end Sources;
    end Analog;
  end Electrical;

  annotation(version = "4.0.0");
end Modelica;
