using Aftershock.Models;
using Fluid;

namespace Aftershock.Alerting.Wording;

/// <summary>
/// The Liquid templates of every kind of message in every language: an operator's own where given, else the built-in ones.
/// </summary>
public sealed class Templates
{
    private static readonly TemplateOptions Limits = new() { MaxSteps = 100_000 };
    private static readonly Lazy<Dictionary<string, IFluidTemplate>> BuiltInTemplates =
        new(() => FileNames.ToDictionary(name => name, name => Parse(name, BuiltIn(name))));

    private readonly Dictionary<string, IFluidTemplate> _custom;

    /// <exception cref="InvalidInputException">
    /// One has a name that is not among <see cref="FileNames"/>, or is not valid Liquid.
    /// </exception>
    public Templates(IReadOnlyDictionary<string, string>? own = null) => _custom = (own ?? new Dictionary<string, string>()).ToDictionary(
        file => file.Key,
        file => FileNames.Contains(file.Key)
            ? Parse(file.Key, file.Value)
            : throw new InvalidInputException($"{file.Key} is not one of {string.Join(", ", FileNames)}"));

    public static IReadOnlyList<string> FileNames =>
        ["alert.id.liquid", "alert.en.liquid", "notice.id.liquid", "notice.en.liquid", "system.id.liquid", "system.en.liquid"];

    public static string BuiltIn(string fileName)
    {
        using var reader = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream(fileName)!);
        return reader.ReadToEnd();
    }

    /// <summary>
    /// Renders a message. If an operator's template fails or gives nothing, the built-in one is used, so that no message is lost.
    /// </summary>
    internal string Render(string kind, Language language, IReadOnlyDictionary<string, object?> values)
    {
        var name = $"{kind}.{language.Label()}.liquid";
        try
        {
            if (_custom.TryGetValue(name, out var template) && Fill(template, values) is var text && !string.IsNullOrWhiteSpace(text))
            {
                return text;
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A template can fail in as many ways as its filters.
        }

        return Fill(BuiltInTemplates.Value[name], values);
    }

    private static IFluidTemplate Parse(string name, string text) => new FluidParser().TryParse(text, out var template, out var error)
        ? template
        : throw new InvalidInputException($"{name} is not a valid template: {error.Split('\n')[0]}");

    private static string Fill(IFluidTemplate template, IReadOnlyDictionary<string, object?> values)
    {
        var context = new TemplateContext(Limits);
        foreach (var (name, value) in values.Where(pair => pair.Value is not null))
        {
            context.SetValue(name, value);
        }

        return template.Render(context);
    }
}
