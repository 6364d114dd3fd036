// The adaptive routines, as Fortran has them: each one's checks, and its codes.
#pragma once

#include "quadpack/arguments.hpp"
#include "quadrec/detail/support/sort.hpp"

namespace quadrec::quadpack {
inline namespace QUADPACK_VARIANT {

inline Remark qag(Function* f, Real a, Real b, Real epsabs, Real epsrel, Integer key, Integer limit,
                  const Outputs& out, const Lists& lists) {
  return adapt(Call<Real>{f, epsabs, epsrel, limit}.qag(a, b, key), first_fault({tolerances(epsabs, epsrel)}),
               limit, 1, out, lists);
}

inline Remark qags(Function* f, Real a, Real b, Real epsabs, Real epsrel, Integer limit, const Outputs& out,
                   const Lists& lists) {
  return adapt(Call<Real>{f, epsabs, epsrel, limit}.qags(a, b), first_fault({tolerances(epsabs, epsrel)}),
               limit, 1, out, lists);
}

inline Remark qagi(Function* f, Real bound, Integer inf, Real epsabs, Real epsrel, Integer limit,
                   const Outputs& out, const Lists& lists) {
  if (const Remark fault = first_fault({tolerances(epsabs, epsrel)})) return refuse(fault, out, lists, 0, 1);
  Answer answer;
  Call<Real>{f, epsabs, epsrel, limit}.solve_qagi(bound, inf, answer);
  return publish(answer, limit, 1, true, out, lists);
}

inline Remark qagp(Function* f, Real a, Real b, Integer npts2, const Real* points, Real epsabs, Real epsrel,
                   Integer limit, const Outputs& out, const Lists& lists, Real* pts, Integer* ndin) {
  const std::span<const Real> given(points, static_cast<std::size_t>(std::max<Integer>(npts2, 2) - 2));
  const auto is_outside = [&](Real x) { return (x < a && x < b) || (x > a && x > b); };
  const Remark fault = first_fault(
      {{npts2 < 2, "NPTS2 is less than 2"},
       {limit <= std::int64_t{npts2} - 2, "LIMIT is less than NPTS2 - 1"},
       tolerances(epsabs, epsrel),
       {std::any_of(given.begin(), given.end(), is_outside), "one of POINTS is outside the range"}});
  const Remark remark = adapt(Call<Real>{f, epsabs, epsrel, limit}.qagp(a, b, given), fault, limit,
                              given.empty() ? 0 : npts2 - 1, out, lists);
  if (fault != nullptr) return fault;
  pts[0] = a;
  std::copy(given.begin(), given.end(), pts + 1);
  pts[npts2 - 1] = b;
  detail::sort_numbers(pts, pts + npts2);
  std::fill_n(ndin, npts2 - 1, 0);
  return remark;
}

inline Check choice_of_wave(Integer integr) {
  return {integr != 1 && integr != 2, "INTEGR is neither 1 nor 2"};
}

/// The E form may have found a `fault` of its own.
inline Remark qawo(Function* f, Real a, Real b, Real omega, Integer integr, Real epsabs, Real epsrel,
                   Integer limit, Remark fault, const Outputs& out, const Lists& lists) {
  return adapt(Call<Real>{f, epsabs, epsrel, limit}.qawo(a, b, omega, integr == 2),
               first_fault({{fault != nullptr, fault}, choice_of_wave(integr), tolerances(epsabs, epsrel)}),
               limit, 1, out, lists);
}

inline constexpr Integer fewest_cycles = 3;
inline Check number_of_cycles(Integer limlst) { return {limlst < fewest_cycles, "LIMLST is less than 3"}; }

/// The whole range is reported as one cycle.
inline Remark qawf(Function* f, Real a, Real omega, Integer integr, Real epsabs, Integer limlst,
                   Integer limit, const Outputs& out, Real* rslst, Real* erlst, Integer* ierlst,
                   Integer* lst) {
  *lst = 0;
  if (const Remark fault = first_fault(
          {{!(epsabs > 0), "EPSABS is not positive"}, choice_of_wave(integr), number_of_cycles(limlst)}))
    return refuse(fault, out);
  Answer answer;
  solve(Call<Real>{f, epsabs, 0, limit}.qawf(a, omega, integr == 2, limlst), 1, answer);
  const Code of_cycle = limit <= 1 ? out_of_room : answer.code;
  answer.code = omega == 0                                           ? of_cycle
                : limit <= 1                                         ? bad_cycle
                : limlst == fewest_cycles || of_cycle == out_of_room ? out_of_room
                : of_cycle == done                                   ? done
                                                                     : bad_cycle;
  *lst = 1;
  store(rslst, 0, answer.value);
  store(erlst, 0, answer.error);
  store(ierlst, 0, static_cast<Integer>(of_cycle));
  return publish(answer, out);
}

inline Remark qaws(Function* f, Real a, Real b, Real alfa, Real beta, Integer integr, Real epsabs,
                   Real epsrel, Integer limit, const Outputs& out, const Lists& lists) {
  Check tolerance = tolerances(epsabs, epsrel);
  if (!is_short_form && epsabs != 0) tolerance.fails = false;  // netlib's lets a negative EPSABS pass here
  const Remark fault = first_fault({tolerance,
                                    {b <= a, "B is not greater than A"},
                                    {alfa <= -1, "ALFA is not greater than -1"},
                                    {beta <= -1, "BETA is not greater than -1"},
                                    {integr < 1 || integr > 4, "INTEGR is not from 1 to 4"},
                                    {limit < 2, "LIMIT is less than 2"}});
  return adapt(
      Call<Real>{f, epsabs, epsrel, limit}.qaws(a, b, {alfa, beta, integr == 2 || integr == 4, integr >= 3}),
      fault, limit, 2, out, lists);
}

inline Remark qawc(Function* f, Real a, Real b, Real c, Real epsabs, Real epsrel, Integer limit,
                   const Outputs& out, const Lists& lists) {
  return adapt(Call<Real>{f, epsabs, epsrel, limit}.qawc(a, b, c),
               first_fault({tolerances(epsabs, epsrel), {c == a || c == b, "C is equal to A or B"}}), limit,
               1, out, lists);
}

}  // namespace QUADPACK_VARIANT
}  // namespace quadrec::quadpack
