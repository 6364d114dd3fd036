! Which argument was refused. The C interface decides whether to refuse, and these reasons only name the culprit.
!
! A reason travels in the payload of the NaN that a refused result has as its `where`. A component for it would
! break the programs that print a whole result or construct one by position, and C's sweep would drop it.
module quadrec_refusals
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: int64, real64
  implicit none
  public
  private :: c_int, int64, real64, quiet_nan_bits

  integer(int64), parameter :: quiet_nan_bits = int(z'7FF8000000000000', int64)
  real(real64), parameter :: not_a_number = transfer(quiet_nan_bits, 1.0_real64)

  enum, bind(c)
    enumerator :: no_reason = 0
    enumerator :: bad_a, bad_b, bad_abs_tol, bad_rel_tol, bad_max_evaluations, bad_break_points, bad_resolution
    enumerator :: bad_explore, bad_norm, bad_n, bad_order, bad_max_depth, bad_min_depth, huge_limits, reversed_limits
    enumerator :: bad_omega_of_weight, bad_bessel_weight, bad_end_powers, infinite_end, bad_pole, bad_y, bad_omega
    enumerator :: bad_n_infinity, bad_points, bad_c, bad_d, bad_g, bad_h, bad_low, bad_high, unequal_limits
    enumerator :: reversed_box, bad_vertices, unwanted_break_points, bad_corners, bad_circle, too_few_rows, unequal_rows
    enumerator :: unequal_spectrum, short_spectrum, bad_below, bad_above, bad_axis, bad_interpolation, bad_tidy
    enumerator :: bad_anchor, off_the_axis, bad_at
    enumerator :: bad_bounds, unequal_bounds, bad_node_count, no_rule, unequal_p, equal_limits, bad_batch_size
    enumerator :: last_reason
  end enum

  real(real64), parameter :: no_rule_carrier = transfer(quiet_nan_bits + no_rule, 1.0_real64)

contains

  ! Blank for what is no reason.
  pure function wording(reason) result(text)
    integer(c_int), intent(in) :: reason
    character(120) :: text
    select case (reason)
    case (bad_a); text = 'a must be a real or an integer, and not NaN'
    case (bad_b); text = 'b must be a real or an integer, and not NaN'
    case (bad_abs_tol); text = 'abs_tol must be a number that is not negative'
    case (bad_rel_tol); text = 'rel_tol must be a number that is not negative'
    case (bad_max_evaluations); text = 'max_evaluations must be a whole number that is not negative'
    case (bad_break_points); text = 'break_points must not hold NaN'
    case (bad_resolution); text = 'resolution must be a number that is not negative'
    case (bad_explore); text = 'explore must be a logical'
    case (bad_norm); text = 'more%norm must be quadrec_norm_euclidean or quadrec_norm_each'
    case (bad_n); text = 'n must be a whole number that is not negative'
    case (bad_order); text = 'order must be a whole number from 1 to 20,000'
    case (bad_max_depth); text = 'max_depth must be a whole number that is not negative'
    case (bad_min_depth); text = 'min_depth must be a whole number, at most max_depth + 1'
    case (huge_limits); text = 'a and b must be finite here, and within a quarter of the largest number'
    case (reversed_limits); text = 'a must not be greater than b here'
    case (reversed_box); text = 'no element of low may be greater than that of high here'
    case (bad_omega_of_weight); text = 'weight must have a finite omega'
    case (bad_bessel_weight)
      text = 'weight must have a finite k, and an order from 0 to 10,000, which must be whole if k x can be negative'
    case (bad_end_powers); text = 'weight must have a finite alpha and beta, both above -1'
    case (infinite_end); text = 'a and b must be finite with a weight of end powers'
    case (bad_pole); text = 'c, the pole, must be a finite number'
    case (bad_y); text = 'y must be a finite number'
    case (bad_omega); text = 'omega must be a finite number that is not negative'
    case (bad_n_infinity); text = 'n_infinity must be a finite number'
    case (bad_points); text = 'points must not hold NaN'
    case (bad_c); text = 'the lower limit of y must be given once, as c or c_of, and not be NaN'
    case (bad_d); text = 'the upper limit of y must be given once, as d or d_of, and not be NaN'
    case (bad_g); text = 'the lower limit of z must be given once, as g or g_of, and not be NaN'
    case (bad_h); text = 'the upper limit of z must be given once, as h or h_of, and not be NaN'
    case (bad_low); text = 'low, the lower limits, must hold at least one number, and no NaN'
    case (bad_high); text = 'high, the upper limits, must not hold NaN'
    case (unequal_limits); text = 'low and high, the limits of the box, differ in length'
    case (bad_vertices); text = 'vertices must be finite, and have from 2 columns to one more than its rows'
    case (unwanted_break_points); text = 'break_points cannot be given for a simplex'
    case (bad_corners); text = 'corners must hold at least two points, all finite'
    case (bad_circle); text = 'circle must have a finite centre, and a finite radius that is not negative'
    case (too_few_rows); text = 'x and y must have at least two rows'
    case (unequal_rows); text = 'x and y differ in length'
    case (unequal_spectrum); text = 'omega and the measured values differ in length'
    case (short_spectrum); text = 'omega must hold at least two different points'
    case (bad_below); text = 'below must be quadrec_oscillator, quadrec_zero or quadrec_conductor'
    case (bad_above); text = 'above must be quadrec_oscillator or quadrec_zero'
    case (bad_axis); text = 'axis must be quadrec_frequency or quadrec_wavelength'
    case (bad_interpolation); text = 'interpolation must be quadrec_linear or quadrec_power_law'
    case (bad_tidy); text = 'tidy must be a logical'
    case (bad_anchor); text = 'anchor must be at a point of the axis, and have a finite n'
    case (off_the_axis); text = 'omega must hold finite frequencies that are not negative, or positive wavelengths'
    case (bad_at); text = 'at must hold finite frequencies that are not negative, or positive wavelengths'
    case (bad_bounds); text = 'lower and upper must be finite, hold at least one parameter, and have lower <= upper'
    case (unequal_bounds); text = 'lower and upper differ in length'
    case (bad_node_count); text = 'n must be a whole number from 1 to 1000'
    case (no_rule); text = 'the rule was not made by tailored_rule'
    case (unequal_p); text = 'p differs in length from the lower and upper that the rule was made for'
    case (equal_limits); text = 'a and b must differ for a Gauss rule'
    case (bad_batch_size); text = 'batch_size must be a whole number that is not negative'
    case default; text = ''
    end select
  end function wording

  pure real(real64) function carrier_of(reason)
    integer(c_int), intent(in) :: reason
    carrier_of = transfer(quiet_nan_bits + reason, 1.0_real64)
  end function carrier_of

  pure integer(c_int) function reason_in(where)
    real(real64), intent(in) :: where
    integer(int64) :: bits
    bits = transfer(where, bits)
    reason_in = no_reason
    if (bits > quiet_nan_bits .and. bits < quiet_nan_bits + last_reason) reason_in = int(bits - quiet_nan_bits, c_int)
  end function reason_in
end module quadrec_refusals
