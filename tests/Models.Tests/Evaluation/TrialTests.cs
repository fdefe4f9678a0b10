using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Tests.Evaluation;

public class TrialTests
{
    private static readonly TimeWindow Training = Synthetic.Years(12);
    private static readonly List<Earthquake> Events = Synthetic.Catalog(21, Synthetic.Years(20));

    [Fact]
    public void On_an_etas_catalogue_both_etas_models_beat_poisson_and_expect_what_comes()
    {
        var trial = NewTrial(Events, 8 * 365);
        var poisson = trial.Score(ModelKind.Poisson);
        var classic = trial.Score(ModelKind.Classic);
        var operational = trial.Score(ModelKind.Operational);

        Assert.True(Gain.Of(classic, poisson).Low > 0.5);
        Assert.InRange(Gain.Of(operational, classic).NatsPerEvent, -0.05, 0.3);
        Expect.Close(trial.Targets.Count, classic.Expected, 0.15);
        Expect.Close(trial.Targets.Count, operational.Expected, 0.15);
        Expect.Close(Events.Count(quake => Training.Contains(quake.Time)) / Training.Days * 8 * 365, poisson.Expected, 1e-6);
    }

    [Fact]
    public void Changing_the_catalogue_after_a_time_changes_no_forecast_issued_by_then()
    {
        var time = Training.To.AddDays(20);
        Earthquake[] other = [.. Events.Where(quake => quake.Time < time), new("great", time.AddHours(23), new GeoPoint(-1, 121), 10, 8.5)];
        var days = NewTrial(Events, 60).IssueDaily(ModelKind.Operational).Days;
        var otherDays = NewTrial(other, 60).IssueDaily(ModelKind.Operational).Days;

        Assert.Equal(days.Take(21).Select(x => (x.Expected, x.Low, x.High)), otherDays.Take(21).Select(x => (x.Expected, x.Low, x.High)));
        Assert.True(otherDays[21].Expected > 5 * days[21].Expected);
        Assert.Equal(Enumerable.Range(21, 7), otherDays.Index().Where(x => x.Item.IsAfterLarge).Select(x => x.Index));
    }

    [Fact]
    public void The_tests_pass_a_sound_model_and_fail_it_on_other_earthquakes()
    {
        var trial = NewTrial(Events, 730);
        var sound = trial.IssueDaily(ModelKind.Classic);
        var poisson = trial.IssueDaily(ModelKind.Poisson);
        var thinned = Events.Where((quake, i) => quake.Time < Training.To || i % 3 == 0)
            .Select(quake => quake.Time < Training.To ? quake : quake with { Magnitude = quake.Magnitude + 0.4 });
        var unsound = NewTrial(thinned, 730).IssueDaily(ModelKind.Poisson);

        Assert.True(Math.Min(sound.NumberTest.AtLeast, sound.NumberTest.AtMost) > 0.025 && sound.MagnitudeQuantile > 0.05);
        Assert.True(sound.Days.Average(day => day.IsWithinRange ? 1.0 : 0) > 0.93);
        Assert.True(sound.PairedTest(poisson).Low > 0 && sound.AreaSkill > poisson.AreaSkill);
        Assert.Equal(0.5, poisson.AreaSkill, 0.15);
        Expect.Close(sound.Reliability[0].MeanChance, sound.Reliability[0].ObservedShare, 0.4);
        Assert.True(unsound.NumberTest.AtMost < 0.025 && unsound.MagnitudeQuantile < 0.05);
    }

    [Fact]
    public void The_spatial_test_fails_events_where_none_were_expected()
    {
        var west = Events.Where(quake => quake.Epicentre.Longitude < 120 == quake.Time < Training.To);

        Assert.InRange(NewTrial(west, 365).IssueDaily(ModelKind.Poisson).SpatialQuantile, 0, 1e-6);
    }

    [Fact]
    public void A_gain_that_rests_on_one_sequence_has_an_interval_that_reaches_zero()
    {
        var even = new Score(ModelKind.Classic, 390, 390, 0, null) { Blocks = [(100, 0), .. Enumerable.Repeat((10, 0.0), 29)] };
        var lucky = even with { LogLikelihood = 200, Blocks = [(100, 200), .. even.Blocks.Skip(1)] };

        Assert.Equal((200.0 / 390, 0), (Gain.Of(lucky, even).NatsPerEvent, Gain.Of(lucky, even).Low));
    }

    private static Trial NewTrial(IEnumerable<Earthquake> events, int days) =>
        new(new EtasData(Synthetic.Box, ModelledRange.Default, [Training], events), events, Training.To.AddDays(days));
}
