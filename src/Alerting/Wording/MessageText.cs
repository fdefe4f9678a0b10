namespace Aftershock.Alerting.Wording;

/// <summary>A message in words, as plain text. Each channel escapes it in its own way.</summary>
public sealed record MessageText(string Headline, string Description, string Instruction, string Footer)
{
    /// <summary>All but the headline.</summary>
    public string Body => string.Join("\n\n", new[] { Description, Instruction, Footer }.Where(part => part.Length > 0));

    public override string ToString() => $"{Headline}\n\n{Body}";
}
