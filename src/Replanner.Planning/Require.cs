namespace Replanner.Planning;

/// <summary>Checks on input numbers, each naming the field it rejects.</summary>
internal static class Require
{
    // Far above any real quantity, and low enough that sums and squares stay finite.
    private const double Largest = 1e15;

    public static double NonNegative(double value, string field) => Between(value, 0, Largest, field);

    public static double Positive(double value, string field) =>
        NonNegative(value, field) > 0 ? value : throw new InvalidInputException(field, "must be above 0");

    public static double Between(double value, double least, double most, string field)
    {
        if (!double.IsFinite(value))
            throw new InvalidInputException(field, $"must be a finite number, not {value}");
        if (value < least)
        {
            throw new InvalidInputException(
                field,
                least == 0 ? $"must not be negative, but is {value}" : $"{value} is below {least}"
            );
        }

        if (value > most)
            throw new InvalidInputException(field, $"{value} is above {most}");
        return value;
    }

    public static double Energy(double value, double capacity, string field) =>
        NonNegative(value, field) <= capacity
            ? value
            : throw new InvalidInputException(field, $"{value} is more than the capacity, {capacity}");
}
