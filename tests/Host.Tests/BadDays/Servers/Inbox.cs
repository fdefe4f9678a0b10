using System.Net;
using System.Text.Json.Nodes;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>A webhook or a Telegram chat. One without a <paramref name="party"/> never fails.</summary>
internal sealed class Inbox(string name, Party? party, Scenario scenario, TimeProvider clock, Random random)
    : SimulatedServer(party, scenario, clock, random)
{
    private readonly Dictionary<Fault, string> _refusedIds = [];
    private readonly List<Receipt> _receipts = [];

    public string Name => name;

    public IReadOnlyList<Receipt> Receipts => _receipts;

    protected override HttpResponseMessage Answer(HttpRequestMessage request)
    {
        using var reader = new StreamReader(request.Content.ReadAsStream());
        var body = reader.ReadToEnd();
        var receipt = request.Headers.TryGetValues("webhook-id", out var ids)
            ? new Receipt(Now, ids.Single(), new ReceivedMessage(body))
            : new Receipt(Now, ((string)JsonNode.Parse(body)["text"]).Split(' ')[^1], null);
        if (Fault is { Kind: FaultKind.RefusesMessage } fault)
        {
            _refusedIds.TryAdd(fault, receipt.Id);
        }

        receipt = receipt with
        {
            IsRefused = _refusedIds.ContainsValue(receipt.Id),
            IsAnswerLost = Fault?.Kind == FaultKind.AnswersLost && Random.Chance(0.5),
        };
        _receipts.Add(receipt);
        return receipt.IsAnswerLost
            ? throw new HttpRequestException("the connection was reset")
            : Reply(receipt.IsRefused ? HttpStatusCode.BadRequest : HttpStatusCode.OK, """{"ok":true}""");
    }
}
