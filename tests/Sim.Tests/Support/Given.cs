using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Tests.Support;

/// <summary>Inputs for tests.</summary>
internal static class Given
{
    public static SourceText Text(string text, string file = "model.lav") => new(text, new Place(file, 1));

    public static SemModel Model(string syntax) => new(ParameterTable.Parse(Text(syntax)));

    public static StudySource Source(string yaml) =>
        new("study", (MapNode)YamlReader.Parse(Text(yaml, "study.yaml")), null);

    public static Study Study(string yaml) => StudyCheck.Read(Source(yaml), new ConditionBuilder());

    /// <summary>The one cell of a study.</summary>
    public static Condition Condition(string yaml) => new ConditionBuilder().Of(Study(yaml).Grid.Cells.Single());

    /// <summary>A cell of a built-in study.</summary>
    public static Condition Condition(string study, string cell)
    {
        Grid grid = new Study(StudySource.Load(study)).Grid;
        var where = new Selection(Selection.ParseClauses([cell], default), grid.Factors);
        return new ConditionBuilder().Of(grid.Cells.First(each => where.Contains(each.At)));
    }

    /// <summary>A method as a study file names it, ready for some data.</summary>
    public static (IMethod Method, Sample Sample) Method(
        string method,
        string model,
        DataSet data,
        Reporting reporting = null,
        string scales = null
    )
    {
        CaseGroups groups = data.Schema.Groups;
        ParameterTable table = ParameterTable.Parse(Text(model)) with
        {
            Grouping = groups is null ? null : new Grouping(groups.Names),
        };
        List<Scale> declared = scales is null ? [] : ScaleParser.Parse(Text(scales));
        var analysis = new Analysis(data.Names, declared, table, [], new FitRules())
        {
            IsGrouped = groups is not null,
            Reporting = reporting ?? new Reporting(),
        };
        var (kind, options) = Kind.Open(
            MapNode.FromShorthand(YamlReader.Parse(Text(method)), "kind"),
            MethodKinds.All,
            "method"
        );
        return (kind.Build(options, analysis), new Sample(analysis, data, null, new Workspace(), new Workspace()));
    }

    public static Fit Fit(string method, string model, DataSet data, Reporting reporting = null, string scales = null)
    {
        (IMethod built, Sample sample) = Method(method, model, data, reporting, scales);
        return built.Apply(sample, RandomStream.FromSeed(1));
    }

    public static Sample Draw(this Condition condition, int replication = 1) =>
        condition.Draw(replication, new Workspace(), new Workspace());

    public static Matrix Noise(int rows, int columns, long seed) =>
        NormalPopulation.Independent(rows, columns, RandomStream.FromSeed(seed), new Workspace());

    /// <summary>Correlated variables with unequal means and scales, and a share of values missing.</summary>
    public static Matrix Data(int rows, int columns, double missing, long seed)
    {
        Matrix data = Noise(rows, columns, seed);
        RandomStream random = RandomStream.FromSeed(seed + 1);
        for (int i = 0; i < rows; i++)
        {
            double common = random.Normal();
            for (int j = 0; j < columns; j++)
            {
                double mean = j;
                double scale = 1 + 0.2 * j;
                bool isMissing = random.Uniform() < missing;
                data[i, j] = isMissing ? double.NaN : mean + scale * (data[i, j] + common);
            }
        }
        return data;
    }

    public static Dense Dense(this Matrix matrix) =>
        MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(matrix.ToArray());

    public static Matrix Ours(this Dense matrix) => Matrix.From(matrix.ToArray());
}
