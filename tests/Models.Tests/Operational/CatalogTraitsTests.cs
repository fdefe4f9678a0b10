using Aftershock.Models.Catalogs;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Models.Tests.Operational;

public class CatalogTraitsTests
{
    private static readonly ModelledRange Range = new(3, 70);

    [Theory]
    [InlineData(0.0005)]
    [InlineData(0.02)]
    public void The_time_of_incompleteness_is_recovered_from_the_magnitudes(double trueDays)
    {
        var traits = CatalogTraitsEstimator.Estimate(Simulate(trueDays), Range, priorIncompleteDays: 0.003);

        Assert.InRange(traits.IncompleteDays / trueDays, 0.5, 2);
    }

    [Fact]
    public void The_weights_of_all_recorded_aftershocks_add_up_to_the_number_above_the_threshold()
    {
        var events = Simulate(0.003);
        var traits = new CatalogTraits(SmallEventRatio: Math.Sqrt(10) - 1, IncompleteDays: 0.003, MaxDepthKm: 70);
        var aftershocks = events.Where(quake => quake.Id.StartsWith("after", StringComparison.Ordinal)).ToList();
        var weighted = aftershocks.Sum(quake => traits.Weight(!Range.Includes(quake), 4, (quake.Time - Synthetic.Start).TotalDays % 100));

        Expect.Close(aftershocks.Count(Range.Includes), weighted, 0.06);
    }

    [Fact]
    public void The_level_of_the_background_follows_a_lasting_fall_and_ignores_triggered_events()
    {
        var level = new BackgroundLevel(BackgroundPerDay: 1);
        for (var day = 0; day < 2000; day += 2)
        {
            level = level.After(2).With(background: 1, triggered: 0).With(background: 1, triggered: 1e6);
        }

        // Half of the 180 events that were expected came, and the prior adds 10 to both.
        Assert.Equal(100 / 190.0, level.Factor, 0.005);
    }

    /// <summary>Thirty M7s with Omori aftershocks from M2.5, of which some are missed, and a complete background.</summary>
    private static List<Earthquake> Simulate(double incompleteDays)
    {
        var random = new Random(3);
        var events = new List<Earthquake>();
        for (var k = 0; k < 30; k++)
        {
            events.Add(Synthetic.Quake($"main {k}", 100 * k, 0, 120, 7));
            for (var i = 0; i < 1000; i++)
            {
                events.Add(Synthetic.Quake($"background {k} {i}", (100 * k) + 10 + (80 * random.NextDouble()), 5, 130, Magnitude()));
                var ageDays = Math.Pow(10, (3.4 * random.NextDouble()) - 3);
                var magnitude = Magnitude();
                if (random.NextDouble() < ageDays / (ageDays + (incompleteDays * Math.Pow(10, 2 - (magnitude - 3)))))
                {
                    events.Add(Synthetic.Quake($"after {k} {i}", (100 * k) + ageDays, 0, 120, magnitude));
                }
            }
        }

        return [.. events.Order(Earthquake.ByTime)];

        double Magnitude() => Math.Min(4.4, 2.5 - Math.Log10(1 - random.NextDouble()));
    }
}
