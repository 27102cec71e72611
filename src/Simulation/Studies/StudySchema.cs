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
            ["population"] = OfKinds(PopulationKinds.All, PopulationKinds.SampleSize),
            ["missingness"] = OfKinds(MechanismKinds.All, Selection.Where),
            ["methods"] = OfKinds(methods, Selection.Where, StudyKeys.MethodId),
        };
        foreach (
            JsonNode? keys in (JsonNode?[])
                [
                    schema["properties"],
                    (schema["properties"]!["designs"]!["additionalProperties"] = Mapping(StudyKeys.Design))[
                        "properties"
                    ],
                ]
        )
        {
            foreach (
                string part in keys == schema["properties"]
                    ? ["population", "missingness", "methods"]
                    : (string[])["population", "missingness"]
            )
            {
                keys![part] = OneOrMany((string)keys[part]!["description"]!, () =>
                    new JsonObject { ["$ref"] = $"#/definitions/{part}" }
                );
            }
        }
        return schema.ToReadable();
    }

    /// <summary>Without a type these rules bind only a mapping, and let a name or a reference pass.</summary>
    private static JsonObject Mapping(IEnumerable<Key> keys) =>
        new()
        {
            ["properties"] = new JsonObject(
                keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Of(key))).Append(new("<<", true))
            ),
            ["additionalProperties"] = false,
        };

    private static JsonObject Of(Key key) =>
        key.Keys is not null ? OneOrMany(key.Help, () => Mapping(key.Keys))
        : key.Choices is not null ? OneOrMany(key.Help, () => Choice(key.Choices))
        : new JsonObject { ["description"] = key.Help };

    private static JsonObject OneOrMany(string help, Func<JsonObject> one) =>
        new()
        {
            ["description"] = help,
            ["allOf"] = new JsonArray(one()),
            ["items"] = one(),
        };

    private static JsonObject Choice(IEnumerable<string> choices) =>
        new()
        {
            ["anyOf"] = new JsonArray(
                new JsonObject { ["enum"] = new JsonArray([.. choices.Select(choice => JsonValue.Create(choice))]) },
                new JsonObject { ["type"] = new JsonArray("string", "array", "object", "null"), ["pattern"] = @"\$" }
            ),
        };

    private static JsonObject OfKinds(IReadOnlyList<Kind> kinds, params Key[] shared)
    {
        JsonObject schema = Choice(kinds.Select(kind => kind.Id));
        schema["properties"] = new JsonObject { ["kind"] = Choice(kinds.Select(kind => kind.Id)) };
        schema["allOf"] = new JsonArray([
            .. kinds
                .GroupBy(kind => string.Join(',', kind.Keys.Select(key => key.Name + key.Help)))
                .Select(alike => new JsonObject
                {
                    ["if"] = new JsonObject
                    {
                        ["required"] = new JsonArray("kind"),
                        ["properties"] = new JsonObject
                        {
                            ["kind"] = new JsonObject
                            {
                                ["enum"] = new JsonArray([.. alike.Select(kind => JsonValue.Create(kind.Id))]),
                            },
                        },
                    },
                    ["then"] = Mapping([
                        new Key("kind", string.Join(' ', alike.Select(kind => $"{kind.Id}: {kind.Help}"))),
                        .. alike.First().Keys,
                        .. shared,
                    ]),
                }),
        ]);
        return schema;
    }
}
