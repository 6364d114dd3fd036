! Weights and poles, for the type of f that the including module names by `result_form` and the like.
  recursive subroutine weigh(work, weight, a, b, r)
    type(job), intent(inout), target :: work
    class(real_weight), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(result_form), intent(out) :: r
    type(result_form) :: one(1)

    select type (weight)
    class is (quadrec_cosine)
      call against_waves(work, c_cosine, [weight%omega], a, b, one)
    class is (quadrec_sine)
      call against_waves(work, c_sine, [weight%omega], a, b, one)
    class is (bessel_weight)
      call against_bessels(work, bessel_kind(weight), [bessel_to_c(weight)], a, b, one)
    class is (quadrec_end_powers)
      call take_limits(work, a, b)
      call suspect(work, .not. all(is_finite([work%a, work%b])), infinite_end)
      call answer(work, c_end_powers_form(work%bridge, c_loc(work), powers_to_c(weight), work%a, work%b, work%options), &
                  one(1), bad_end_powers)
    end select
    r = one(1)
  end subroutine weigh

  recursive subroutine weigh_by_fourier(work, weight, a, b, r)
    type(job), intent(inout), target :: work
    type(quadrec_fourier), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result), intent(out) :: r
    type(quadrec_complex_result) :: one(1)
    call weigh_by_fouriers(work, [weight], a, b, one)
    r = one(1)
  end subroutine weigh_by_fourier

  recursive subroutine weigh_by_cosines(work, weight, a, b, r)
    type(job), intent(inout), target :: work
    type(quadrec_cosine), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(result_form), intent(out) :: r(:)
    call against_waves(work, c_cosine, [weight%omega], a, b, r)
  end subroutine weigh_by_cosines

  recursive subroutine weigh_by_sines(work, weight, a, b, r)
    type(job), intent(inout), target :: work
    type(quadrec_sine), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(result_form), intent(out) :: r(:)
    call against_waves(work, c_sine, [weight%omega], a, b, r)
  end subroutine weigh_by_sines

  recursive subroutine weigh_by_bessels(work, weight, a, b, r)
    type(job), intent(inout), target :: work
    class(bessel_weight), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(result_form), intent(out) :: r(:)
    if (size(r) > 0) call against_bessels(work, bessel_kind(weight(1)), bessel_to_c(weight), a, b, r)
  end subroutine weigh_by_bessels

  recursive subroutine against_waves(work, wave, omega, a, b, r)
    type(job), intent(inout), target :: work
    integer(c_int), intent(in) :: wave
    real(real64), intent(in) :: omega(:)
    class(*), intent(in) :: a, b
    type(result_form), intent(out) :: r(:)
    type(c_result_form), allocatable :: c(:)
    integer(c_int) :: status

    call take_limits(work, a, b)
    call reserve(work, c, r)
    if (.not. allocated(c)) return
    status = c_waves_form(work%bridge, c_loc(work), wave, omega, size(c, kind=c_size_t), work%a, work%b, work%options, c)
    call answer(work, c, r, bad_omega_of_weight)
  end subroutine against_waves

  recursive subroutine against_bessels(work, family, weights, a, b, r)
    type(job), intent(inout), target :: work
    integer(c_int), intent(in) :: family
    type(c_bessel), intent(in) :: weights(:)
    class(*), intent(in) :: a, b
    type(result_form), intent(out) :: r(:)
    type(c_result_form), allocatable :: c(:)
    integer(c_int) :: status

    call take_limits(work, a, b)
    call reserve(work, c, r)
    if (.not. allocated(c)) return
    status = c_bessels_form(work%bridge, c_loc(work), family, weights, size(c, kind=c_size_t), work%a, work%b, &
                            work%options, c)
    call answer(work, c, r, bad_bessel_weight)
  end subroutine against_bessels

  recursive subroutine at_poles(work, a, b, poles, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    real(real64), intent(in) :: poles(:)
    type(result_form), intent(out) :: r(:)
    type(c_result_form), allocatable :: c(:)
    integer(c_int) :: status

    call take_limits(work, a, b)
    call reserve(work, c, r)
    if (.not. allocated(c)) return
    status = c_poles_form(work%bridge, c_loc(work), work%a, work%b, poles, size(c, kind=c_size_t), work%options, c)
    call answer(work, c, r, bad_pole)
  end subroutine at_poles
