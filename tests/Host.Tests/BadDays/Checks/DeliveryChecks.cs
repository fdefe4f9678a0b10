namespace Aftershock.Host.Tests.BadDays;

/// <summary>Checks that an id stands for one message, and that a repeat or a refusal is accounted for.</summary>
internal sealed class DeliveryChecks(Recipients recipients, IReadOnlyList<DateTimeOffset> monitorStarts, Tally tally)
{
    public IEnumerable<Violation> Run() => [.. FindReusedIds(), .. recipients.All.SelectMany(FindNeedlessRepeats)];

    private IEnumerable<Violation> FindReusedIds()
    {
        var receipts = recipients.All.SelectMany(inbox => inbox.Receipts).Where(x => x.Message is not null).OrderBy(x => x.At);
        foreach (var sameId in receipts.GroupBy(receipt => receipt.Id))
        {
            var first = sameId.First().Message;
            if (sameId.FirstOrDefault(receipt => !receipt.Message.HasSameContent(first)) is { } other)
            {
                yield return new Violation(other.At, "An id was reused", $"{first}, and then {other.Message}");
            }
        }
    }

    private IEnumerable<Violation> FindNeedlessRepeats(Inbox inbox)
    {
        tally.Add("Deliveries", "all", inbox.Receipts.Count);
        tally.Add("Deliveries", "refused", inbox.Receipts.Count(receipt => receipt.IsRefused));
        foreach (var (earlier, repeat) in inbox.Receipts.GroupBy(receipt => receipt.Id).SelectMany(sameId => sameId.Zip(sameId.Skip(1))))
        {
            tally.Add("Deliveries", "repeated");
            if (!earlier.IsAnswerLost && !monitorStarts.Any(start => start >= earlier.At && start <= repeat.At))
            {
                yield return new Violation(repeat.At, "A message was repeated after its answer", $"{repeat.Id} to {inbox.Name}");
            }
        }
    }
}
