using System.Text.Json.Nodes;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>
/// A JSON Schema for editors, made from the keys that the reader uses. Any value may be a reference to a factor, so it
/// checks keys and choices and leaves types and ranges to <c>sim check</c>.
/// </summary>
internal static class StudySchema
{
    public const string FileName = "study.schema.json";

    public static string Text(IReadOnlyList<Kind> methods)
    {
        JsonObject schema = Mapping(StudyKeys.Study);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "A Sim study");
        schema["definitions"] = new JsonObject
        {
            ["population"] = OfKinds(PopulationKinds.All, PopulationKinds.Shared),
            ["missingness"] = OfKinds(MechanismKinds.All, Selection.Where, PopulationGroups.OfMechanism),
            ["methods"] = OfKinds(methods, Selection.Where, StudyKeys.MethodId),
        };
        JsonObject design = Mapping(StudyKeys.Design);
        ReferToDefinitions(design, "population", "missingness");
        ReferToDefinitions(schema, "population", "missingness", "methods");
        schema["properties"]!["designs"]!["additionalProperties"] = design;
        return schema.ToReadable();
    }

    private static void ReferToDefinitions(JsonObject mapping, params string[] keys)
    {
        JsonNode properties = mapping["properties"]!;
        foreach (string key in keys)
        {
            string help = (string)properties[key]!["description"]!;
            properties[key] = OneOrMany(help, () => new JsonObject { ["$ref"] = $"#/definitions/{key}" });
        }
    }

    /// <summary>Without a type these rules bind only a mapping, and let a name or a reference pass.</summary>
    private static JsonObject Mapping(IEnumerable<Key> keys)
    {
        var properties = new JsonObject();
        foreach (Key key in keys)
        {
            properties.Add(key.Name, Of(key));
        }

        // YAML's merge key.
        properties.Add("<<", true);
        return new JsonObject { ["properties"] = properties, ["additionalProperties"] = false };
    }

    private static JsonObject Of(Key key)
    {
        if (key.Keys is not null)
        {
            return OneOrMany(key.Help, () => Mapping(key.Keys));
        }
        if (key.Choices is not null)
        {
            return OneOrMany(key.Help, () => Choice(key.Choices));
        }
        return new JsonObject { ["description"] = key.Help };
    }

    private static JsonObject OneOrMany(string help, Func<JsonObject> one) =>
        new()
        {
            ["description"] = help,
            ["allOf"] = new JsonArray(one()),
            ["items"] = one(),
        };

    private static JsonObject Enumeration(IEnumerable<string> choices) =>
        new() { ["enum"] = new JsonArray([.. choices.Select(choice => JsonValue.Create(choice))]) };

    private static JsonObject Choice(IEnumerable<string> choices)
    {
        var referenceOrNoText = new JsonObject
        {
            ["type"] = new JsonArray("string", "array", "object", "null"),
            ["pattern"] = @"\$",
        };
        return new JsonObject { ["anyOf"] = new JsonArray(Enumeration(choices), referenceOrNoText) };
    }

    private static JsonObject OfKinds(IReadOnlyList<Kind> kinds, params Key[] shared)
    {
        string[] ids = [.. kinds.Select(kind => kind.Id)];
        var withSameKeys = kinds.GroupBy(kind => string.Join(',', kind.Keys.Select(key => key.Name + key.Help)));
        JsonObject schema = Choice(ids);
        schema["properties"] = new JsonObject { ["kind"] = Choice(ids) };
        schema["allOf"] = new JsonArray([.. withSameKeys.Select(alike => KeysOfKinds([.. alike], shared))]);
        return schema;
    }

    /// <summary>The rule that a mapping which names one of these kinds has only their keys.</summary>
    private static JsonObject KeysOfKinds(Kind[] alike, Key[] shared)
    {
        var namesOne = new JsonObject
        {
            ["required"] = new JsonArray("kind"),
            ["properties"] = new JsonObject { ["kind"] = Enumeration(alike.Select(kind => kind.Id)) },
        };
        var kindKey = new Key("kind", string.Join(' ', alike.Select(kind => $"{kind.Id}: {kind.Help}")));
        return new JsonObject { ["if"] = namesOne, ["then"] = Mapping([kindKey, .. alike[0].Keys, .. shared]) };
    }
}
